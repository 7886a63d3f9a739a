-------------------------- MODULE OnTheFlyTheorems --------------------------
(***************************************************************************)
(* On-the-fly marking never frees a reachable object, under sequential     *)
(* consistency, for any number of objects and mutators.                    *)
(*                                                                         *)
(* The first handshakes make every object white, and turn on every         *)
(* barrier.  From the request for roots on, the argument is that of the    *)
(* theorem Hybrid, about a snapshot of the fields.  The lemmas whose       *)
(* proofs are omitted are those of MarkingInvariants.                      *)
(***************************************************************************)
EXTENDS OnTheFlyProtocol

VARIABLE edge0      \* history: the fields when the roots were asked for

IsClosed(set, roots, edges) ==
    roots \subseteq set /\ \A n \in set, f \in Field : edges[n][f] \in set \cup {Null}

Reach(roots, edges) == {r \in Ref : \A set \in SUBSET Ref : IsClosed(set, roots, edges) => r \in set}

Marked == {b \in Ref : header[b] = sense} \cup {Globals}
White  == {b \in Ref : header[b] = Other(sense)}
Raw    == {b \in Ref : header[b] = "raw"}

\* What a thread has on its stack, or in hand in mid-operation.
Marking(t) == owed[t] \cup {target[t]}
Locals(t)  == (Held(t) \cup Marking(t) \cup {value[t]} \cup (IF routine[t] = "store" THEN {object[t]} ELSE {})) \ {Null}

Roots     == {r \in Ref : \E t \in Thread : r \in Locals(t) \cup {object[t]}} \cup {Globals}
Reachable == Reach(Roots \ {Null}, field)

\* What a reference may lead to.
Kept == IF stage = "sweeping" THEN Marked ELSE Marked \cup White

\* What the marking will find by the old edges.
Promised == Reach(Marked, edge0)

LEMMA ReachableIsLeast  == IsClosed(Kept \cup Raw, Roots \ {Null}, field) => Reachable \subseteq Kept \cup Raw OMITTED
LEMMA PromisedIsClosed  == IsClosed(Promised, Marked, edge0) OMITTED
LEMMA PromisedIsLeast   == IsClosed(Marked, Marked, edge0) => Promised \subseteq Marked OMITTED
LEMMA PromisedOnlyGrows == IsClosed(Promised', Marked, edge0) => Promised \subseteq Promised' OMITTED

NoLiveFreed == \A b \in Reachable \ {Globals} : header[b] # "free"

-----------------------------------------------------------------------------
IsNew(t)  == routine[t] \in {"allocate", "initialise"}
IsTracing == stage \in {"tracing", "gathering"}

\* Whether a thread has answered the handshake of some stage, in this cycle's marking.
IsPastStart(t)  == IsTracing \/ stage = "blackening" \/ (stage = "starting" /\ t \notin asked)
IsPastNew(t)    == IsTracing \/ (stage = "blackening" /\ t \notin asked)
IsPastRoots(t)  == stage = "gathering" \/ (stage = "tracing" /\ t \notin asked)

Stages ==
    /\ active <=> stage \notin {"resting", "idle", "flipped"}
    /\ newSense = sense <=> stage \notin {"flipped", "starting"}
    /\ Collector \notin asked /\ (stage \in {"resting", "sweeping"} => asked = {})
    /\ stage # "sweeping" => condemned = Null

Threads ==
    /\ routine[Collector] = "none" /\ Held(Collector) = {} /\ list[Collector] = {} /\ access[Collector] # "phase"
    /\ target[Collector] # Null => stage = "tracing"
    /\ \A t \in Thread :
          /\ routine[t] = "answer" => t \in asked
          /\ (target[t] = Null <=> access[t] = "none") /\ Null \notin owed[t] /\ Globals \notin Marking(t) \cup Held(t) \cup {value[t]}
          /\ routine[t] \notin {"store", "answer"} => owed[t] = {} /\ (t # Collector => target[t] = Null)
          /\ routine[t] = "store" => object[t] # Null /\ place[t] \subseteq Layout[object[t]]
          /\ routine[t] # "store" => value[t] = Null /\ (~IsNew(t) => object[t] = Null)

NewObjects ==
    /\ header[Null] = "free" /\ header[Globals] = "free"
    /\ \A t \in Thread : IsNew(t) => object[t] \in Raw /\ \A u \in Thread : IsNew(u) /\ object[u] = object[t] => u = t
    /\ \A t \in Thread : routine[t] = "initialise" =>
          \/ black[t] = newSense
          \/ black[t] = Other(sense) /\ stage = "blackening" /\ t \in asked

FieldsAreTidy == \A n \in Ref, f \in Field : field[n][f] # Null => n \in Marked \cup White /\ f \in Layout[n] /\ field[n][f] # Globals
KeptIsClosed  == (\A t \in Thread : Locals(t) \subseteq Kept) /\ \A n \in Kept, f \in Field : field[n][f] \in Kept \cup {Null}

\* No swap undoes a mark, and none marks before the barriers are on.
SwapsAreSound ==
    \A t \in Thread : access[t] # "none" =>
        /\ black[t] = sense \/ (black[t] = Other(sense) /\ stage = "flipped" /\ t \in asked /\ access[t] = "header")
        /\ access[t] # "header" => found[t] = Other(sense) /\ (stage = "idle" => t \in asked)
        /\ access[t] = "swap" => stage # "flipped"

Colours ==
    /\ stage \in {"resting", "idle"} => White = {}
    /\ stage = "flipped" => Marked = {Globals}
    /\ stage = "sweeping" => White \subseteq unswept \cup {condemned} /\ condemned \in White \cup {Null}

WorkIsMarked ==
    /\ \A n \in Ref : pending[n] # {} => IsTracing /\ n \in Marked
    /\ \A t \in Thread : list[t] \subseteq Marked \ {Globals} /\ (list[t] # {} => IsPastStart(t) \/ stage = "starting")

\* The insertion barrier.
ValuesAreMarked == \A t \in Thread : routine[t] = "store" /\ IsPastStart(t) => value[t] \in Marked \cup Marking(t) \cup {Null}

Listed == {n \in Ref : \E t \in Thread : n \in list[t]}

\* Before the snapshot, only a new object can be marked and not listed.
EarlyMarks ==
    stage \in {"starting", "blackening"} =>
        \A n \in (Marked \ Listed) \ {Globals} : stage = "blackening" /\ \A f \in Field : field[n][f] \in Marked \cup {Null}

Shaded == Marked \cup {Null, target[Collector]}

\* The deletion barrier.  Another store may have come between, but that has marked its value.
OldValuesAreMarked ==
    \A t \in Thread : \A f \in place[t] : routine[t] = "store" /\ IsPastNew(t) =>
        (IF IsTracing THEN edge0 ELSE field)[object[t]][f] \in Marked \cup Marking(t) \cup {Null}

NewEdgesMarked ==
    IsTracing => \A n \in Ref, f \in Field :
        /\ field[n][f] = edge0[n][f] \/ {field[n][f], edge0[n][f]} \subseteq Marked \cup {Null}
        /\ edge0[n][f] # Null => n \in Kept /\ f \in Layout[n]

\* An old edge from a marked object leads to another, or will be scanned.
OldEdgesKept == IsTracing => \A n \in Marked, f \in Field : edge0[n][f] \in Shaded \/ f \in pending[n] \/ n \in Listed

LocalsPromised ==
    /\ \A t \in Thread : IsPastRoots(t) \/ (t = Collector /\ IsTracing) => Locals(t) \subseteq Promised
    /\ \A t \in Thread : routine[t] = "answer" /\ stage = "tracing" => Held(t) \subseteq Marked \cup Marking(t)

\* A mutator that has answered can mark more only while there is work that the collector will see.
WorkShows ==
    stage = "gathering" /\ pending = NoFields /\ (\A t \in asked : list[t] = {}) =>
        \A t \in Thread : list[t] = {}

Inv ==
    /\ Stages /\ Threads /\ NewObjects /\ FieldsAreTidy /\ KeptIsClosed /\ SwapsAreSound /\ Colours /\ WorkIsMarked
    /\ ValuesAreMarked /\ EarlyMarks /\ OldValuesAreMarked /\ NewEdgesMarked /\ OldEdgesKept /\ LocalsPromised /\ WorkShows

HistoryTyped == edge0 \in [Ref -> [Field -> Ref]]
Record       == edge0' = IF stage = "blackening" /\ stage' = "tracing" THEN field ELSE edge0

\* Spec, with the history.  That can be recorded of any step, so it rules out none.
Recorded ==
    /\ Typed /\ HistoryTyped /\ Init /\ edge0 = field
    /\ [][Next /\ Record /\ Typed' /\ HistoryTyped']_<<vars, edge0>>

THEOREM OnTheFly == Recorded => [](Inv /\ NoLiveFreed)
=============================================================================
