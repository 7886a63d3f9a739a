--------------------------- MODULE RacingTheorems ---------------------------
(***************************************************************************)
(* Heaplets on several processors never free a reachable object and never  *)
(* use a free block, under sequential consistency, for any tree and any    *)
(* size.                                                                   *)
(*                                                                         *)
(* Each collector marks all of its own that was reachable in its pause.    *)
(* Each old edge into its heaplet stays until it is scanned, unless a      *)
(* store or a deletion has shaded its end.  The lemmas whose proofs are    *)
(* omitted are like those of MarkingInvariants and CountingTheorems.       *)
(***************************************************************************)
EXTENDS RacingProtocol

VARIABLES stack0, edge0     \* history: the stacks and the fields when each collector's marking began

IsClosed(set, roots, edges) ==
    roots \subseteq set /\ \A n \in set, f \in Field : edges[n][f] \in set \cup {Null}

Reach(roots, edges) == {r \in Ref : \A set \in SUBSET Ref : IsClosed(set, roots, edges) => r \in set}

\* What a mutator has in hand in mid-operation is reachable too.
InHand    == {r \in Ref : \E t \in Mutator : r \in {object[t], target[t]}} \ {Null}
Roots     == OnStacks \cup InHand \cup {Globals}
Reachable == Reach(Roots, field)

Roots0(h) == {r \in Ref : r = Globals \/ (r # Null /\ \E t \in Thread, s \in Slot : stack0[h][t][s] = r)}
Snapshot  == [h \in Thread |-> Reach(Roots0(h), edge0[h])]

IsWhite(h, r) == r \in Own(h) /\ colour[r] = White(h)
Shaded(h)     == {r \in Ref : ~IsWhite(h, r)}
SeenOrNew     == Reachable \cup {b \in Ref : colour[b] = "free" /\ colour'[b] = "raw"}

LEMMA ReachableIsClosed == IsClosed(Reachable, Roots, field) OMITTED
LEMMA ReachableAtFirst  == IsClosed({Globals}, Roots, field) => Reachable \subseteq {Globals} OMITTED
LEMMA ReachableShrinks  == IsClosed(SeenOrNew, Roots', field') => Reachable' \subseteq SeenOrNew OMITTED
LEMMA SnapshotIsClosed  == \A h \in Thread : IsClosed(Snapshot[h], Roots0(h), edge0[h]) OMITTED
LEMMA SnapshotIsTaken   ==
    \A h \in Thread : /\ IsClosed(Snapshot'[h], Roots, field) => Reachable \subseteq Snapshot'[h]
                      /\ IsClosed(Reachable, Roots0(h)', edge0'[h]) => Snapshot'[h] \subseteq Reachable OMITTED
LEMMA SnapshotStays     ==
    \A h \in Thread : stack0'[h] = stack0[h] /\ edge0'[h] = edge0[h] => Snapshot'[h] = Snapshot[h] OMITTED
LEMMA SnapshotIsShaded  ==
    \A h \in Thread : IsClosed(Snapshot[h] \cap Shaded(h), Roots0(h), edge0[h]) => Snapshot[h] \subseteq Shaded(h) OMITTED

Holders    == [b \in Ref |-> Cardinality({h \in Thread : held[h] = b})]
One(truth) == IF truth THEN 1 ELSE 0

LEMMA SomeAreCounted == \A h \in Thread : Holders[held[h]] > 0 OMITTED
LEMMA NoneAtFirst    == \A b \in Ref : (\A h \in Thread : held[h] # b) => Holders[b] = 0 OMITTED
LEMMA OneChanges     ==
    \A h \in Thread : (\A g \in Thread \ {h} : held'[g] = held[g]) =>
        \A b \in Ref : Holders'[b] + One(held[h] = b) = Holders[b] + One(held'[h] = b) OMITTED

NoLiveFreed   == \A b \in Reachable \ {Globals} : colour[b] \notin {"free", "retired"}
NoFreeTouched == ~touchedFree

-----------------------------------------------------------------------------
IsNew(t)     == routine[t] \in {"allocate", "initialise"}
IsStoring(t) == routine[t] \in {"store", "cross"}
IsObject(b)  == colour[b] \in {"even", "odd", "grey"}

Mutators ==
    \A t \in Thread :
        /\ t \in Collector => routine[t] = "none" /\ Held(t) = {}
        /\ t \in Mutator /\ ~IsStoring(t) => target[t] = Null /\ (~IsNew(t) => object[t] = Null)
        /\ IsStoring(t) => /\ (object[t] = Globals \/ Holds(t, object[t])) /\ place[t] \subseteq Layout[object[t]] /\ CanStore(t, value[t])
                           /\ routine[t] = "store" /\ IsCross(object[t], value[t]) => object[t] \in cross
        /\ Globals \notin Held(t) \cup {target[t]} /\ (target[t] = Null /\ routine[t] # "initialise" => mark[t] = "none")

Collectors ==
    \A h \in Thread :
        /\ h \notin Collector => h \notin marking /\ pending[h] = NoFields /\ victim[h] = Null /\ freeing[h] = Null
        /\ h \notin marking => unwalked[h] = {} /\ unscanned[h] = Each({}) /\ clean[h] = {}
        /\ h \in marking => victim[h] = Null /\ freeing[h] = Null /\ (target[h] # Null => mark[h] = White(h))
        /\ unwalked[h] \subseteq Block \ Own(h) /\ held[h] # Globals /\ {victim[h], freeing[h]} \subseteq Own(h) \cup {Null}
        /\ freeing[h] # Null => victim[h] = Null

PausesExclude ==
    \A t, h \in Thread :
        /\ (routine[t] = "park" => mailbox[t] = "stop") /\ (mailbox[t] = "parked" => routine[t] = "none")
        /\ t \in taken[h] => mailbox[t] # "run" /\ \A g \in Thread : t \in taken[g] => g = h
        /\ t \in stopped[h] => t \in taken[h] /\ mailbox[t] = "parked"
        /\ unscanned[h][t] # {} => t \in stopped[h]

Tidy ==
    /\ colour[Null] = "free" /\ colour[Globals] = "free" /\ Null \notin Reachable
    /\ \A n \in Ref, f \in Field : field[n][f] # Null => f \in Layout[n] /\ field[n][f] # Globals /\ (n = Globals \/ colour[n] \notin {"free", "raw"})

NewObjects ==
    \A t \in Thread : IsNew(t) =>
        /\ colour[object[t]] = "raw" /\ (routine[t] = "initialise" => mark[t] = sense[Home[object[t]]])
        /\ \A u \in Thread : IsNew(u) /\ object[u] = object[t] => u = t

\* Only its own mutator has a raw object.
LiveAreObjects ==
    /\ NoLiveFreed /\ \A t \in Thread : \A r \in Held(t) : IsObject(r)
    /\ \A t \in Mutator : target[t] # Null => IsObject(target[t])
    /\ \A n \in Reachable, f \in Field : field[n][f] # Null => IsObject(field[n][f])

CrossSetComplete == \A n \in Reachable, f \in Field : IsCross(n, field[n][f]) => n \in cross

NoLiveCondemned ==
    \A h \in Collector :
        /\ Reachable \cap {victim[h], freeing[h]} = {}
        /\ \A b \in Reachable : IsWhite(h, b) => h \in marking /\ b \in Snapshot[h]

\* What a collector reads is an object that nobody can free meanwhile.
ScansAreSafe ==
    \A h \in Thread :
        /\ victim[h] # Null => IsObject(victim[h])
        /\ freeing[h] # Null => colour[freeing[h]] = "retired" \/ (Collector = {h} /\ IsObject(freeing[h]))
        /\ \A n \in Ref : pending[h][n] # {} =>
              IF h \notin marking THEN n = victim[h] /\ n # Null
              ELSE n = Globals \/ (colour[n] # "free" /\ freeing[Home[n]] # n /\ (Home[n] = h \/ held[h] = n))

HoldsExact == \A b \in Block : holds[b] = Holders[b]

\* A thread is about to turn r grey for the present marking of its heaplet.
WillShade(t, r) == target[t] = r /\ mark[t] \in {"none", White(Home[r])}

\* The old edges that still lead from the snapshot to a white object.
IsOwed(h, n, f) == h \in marking /\ n \in Snapshot[h] /\ IsWhite(h, edge0[h][n][f])

OldEdgesIntact ==
    \A h \in Thread, n \in Ref, f \in Field : IsOwed(h, n, f) => field[n][f] = edge0[h][n][f] /\ (n = Globals \/ IsObject(n))

StoresShade ==
    \A h, t \in Thread : \A f \in place[t] : IsStoring(t) /\ IsOwed(h, object[t], f) => WillShade(t, edge0[h][object[t]][f])

DeletionsShade ==
    \A h, g \in Thread, f \in Field : victim[g] # Null /\ IsOwed(h, victim[g], f) =>
        f \in pending[g][victim[g]] \/ WillShade(g, edge0[h][victim[g]][f])

OldEdgesScanned ==
    \A h \in Thread, n \in Ref, f \in Field : IsOwed(h, n, f) =>
        \/ f \in pending[h][n] \/ target[h] = edge0[h][n][f]
        \/ n \in Own(h) /\ colour[n] \in {White(h), "grey"}
        \/ n \in unwalked[h] /\ IsRoot(h, n)

OldRootsScanned ==
    \A h \in marking, t \in Thread, s \in Slot : IsWhite(h, stack0[h][t][s]) =>
        target[h] = stack0[h][t][s] \/ (s \in unscanned[h][t] /\ stack[t][s] = stack0[h][t][s])

\* Only the collector blackens, so a pass that will find nothing grey began with nothing grey.
PassesAreSound ==
    \A h \in marking : clean[h] # {} /\ (\A b \in Own(h) \ clean[h] : colour[b] # "grey") => Snapshot[h] \subseteq Shaded(h)

Inv ==
    /\ Mutators /\ Collectors /\ PausesExclude /\ Tidy /\ NewObjects /\ LiveAreObjects /\ CrossSetComplete /\ NoLiveCondemned
    /\ ScansAreSafe /\ HoldsExact /\ NoFreeTouched
    /\ OldEdgesIntact /\ StoresShade /\ DeletionsShade /\ OldEdgesScanned /\ OldRootsScanned /\ PassesAreSound

HistoryTyped == stack0 \in [Thread -> [Thread -> [Slot -> Ref]]] /\ edge0 \in [Thread -> [Ref -> [Field -> Ref]]]

Record ==
    /\ stack0' = [h \in Thread |-> IF h \in marking' \ marking THEN stack ELSE stack0[h]]
    /\ edge0' = [h \in Thread |-> IF h \in marking' \ marking THEN field ELSE edge0[h]]

\* Spec, with the history.  That can be recorded of any step, so it rules out none.
Recorded ==
    /\ Typed /\ HistoryTyped /\ Init /\ stack0 = Each(stack) /\ edge0 = Each(field)
    /\ [][Next /\ Record /\ Typed' /\ HistoryTyped']_<<vars, stack0, edge0>>

THEOREM RacingHeaplets == Recorded => [](Inv /\ NoLiveFreed /\ NoFreeTouched /\ CrossSetComplete)
=============================================================================
