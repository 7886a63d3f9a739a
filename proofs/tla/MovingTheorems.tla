--------------------------- MODULE MovingTheorems ---------------------------
(***************************************************************************)
(* Moving objects behind a read barrier is safe, and so is a handoff at    *)
(* any step of an evacuation, whatever the size of the heap.  The          *)
(* argument, and the lemmas whose proofs are omitted, are those of         *)
(* MarkingTheorems.                                                        *)
(***************************************************************************)
EXTENDS MovingProtocol

VARIABLES
    edge0,      \* history: the fields when the marking began, read through forwarding pointers
    old         \* history: the nodes that there were then

IsClosed(set, roots, edges) ==
    roots \subseteq set /\ \A n \in set, f \in Field : edges[n][f] \in set \cup {Null}

Reach(roots, edges) == {r \in Ref : \A set \in SUBSET Ref : IsClosed(set, roots, edges) => r \in set}

\* An old copy leads to the new one.
Edges     == [n \in Ref |-> IF forward[n] # Null THEN [f \in Field |-> forward[n]] ELSE field[n]]
Roots     == OnStacks \cup {Globals}
Reachable == Reach(Roots, Edges)
Kept      == (allocated \ doomed) \cup {Globals}
Promised  == Reach(marked \cap old, edge0)

LEMMA PromisedIsClosed  == IsClosed(Promised, marked \cap old, edge0) OMITTED
LEMMA ReachableIsLeast  == IsClosed(Kept, Roots, Edges) => Reachable \subseteq Kept OMITTED
LEMMA PromisedIsLeast   == IsClosed(marked, marked \cap old, edge0) => Promised \subseteq marked OMITTED
LEMMA PromisedOnlyGrows == IsClosed(Promised', marked \cap old, edge0) => Promised \subseteq Promised' OMITTED

HistoryTyped == edge0 \in [Ref -> [Field -> Ref]] /\ old \subseteq Ref

Record ==
    IF ~marking /\ marking'
    THEN edge0' = [n \in Ref |-> [f \in Field |-> Forwarded(field[n][f])]] /\ old' = Kept
    ELSE UNCHANGED <<edge0, old>>

Recorded ==
    /\ Typed /\ HistoryTyped /\ Init /\ edge0 = field /\ old = {}
    /\ [][Next /\ Record /\ Typed' /\ HistoryTyped']_<<vars, edge0, old>>

NoLiveFreed == Reachable \subseteq allocated \cup {Globals}

ContentsPreserved ==
    /\ \A t \in Thread, s \in Slot : name[stack[t][s]] = fixedStack[t][s]
    /\ \A n \in Reachable, f \in Field :
          forward[n] = Null => name[Forwarded(field[n][f])] = fixedField[name[n]][f]
    /\ \A a, b \in Reachable : forward[a] = Null /\ name[a] = name[b] => a = b

\* So the sweep frees each; and by NoLiveFreed, nothing refers to one by then.
OldCopiesStayWhite == marking => \A n \in marked \cap old : forward[n] = Null

-----------------------------------------------------------------------------
KeptIsClosed == IsClosed(Kept, Roots, Edges)

Tidy ==
    /\ Null \notin allocated /\ Globals \notin allocated /\ doomed \subseteq allocated
    /\ young \subseteq allocated \ doomed /\ (~HasNursery => young = {})
    /\ \A n \in Ref, f \in Field : field[n][f] # Null => n \in allocated \cup {Globals} /\ forward[n] = Null /\ f \in Layout[n]
    /\ marked \subseteq Kept /\ \A n \in Ref : pending[n] # {} => n \in marked \cap old
    /\ IF marking THEN doomed = {} /\ Globals \in marked /\ old \subseteq Kept \ young /\ Kept \ old \subseteq marked
       ELSE marked = {}

OneHop ==
    \A n \in Ref : forward[n] # Null =>
        /\ n \in allocated /\ forward[n] \in allocated \ young /\ forward[forward[n]] = Null
        /\ marking => (n \in old <=> forward[n] \in old)

InToSpace == \A t \in Thread, s \in Slot : forward[stack[t][s]] = Null

Named ==
    /\ name[Globals] = GlobalsName
    /\ \A n \in Ref : name[n] # NoName <=> n \in allocated \cup {Globals} /\ forward[n] = Null
    /\ \A a, b \in Ref : name[a] = name[b] /\ name[a] # NoName => a = b

Faithful ==
    /\ \A t \in Thread, s \in Slot : name[stack[t][s]] = fixedStack[t][s]
    /\ \A n \in Kept, f \in Field : forward[n] = Null => name[Forwarded(field[n][f])] = fixedField[name[n]][f]

RememberedSetComplete == \A n \in Kept \ young, f \in Field : field[n][f] \in young => f \in remembered[n]

OldEdges ==
    marking => \A n \in Ref, f \in Field :
        edge0[n][f] # Null => n \in old /\ edge0[n][f] \in old /\ forward[edge0[n][f]] = Null

OldEdgesKept ==
    marking => \A n \in Ref, f \in Field :
        \/ edge0[n][f] \in marked \cup {Null}
        \/ Forwarded(field[n][f]) = edge0[n][f] /\ (n \in marked => f \in pending[n])

StacksPromised == marking => OnStacks \subseteq Promised \cup marked

FieldsPromised ==
    marking => \A n \in Ref, f \in Field : Forwarded(field[n][f]) \in Promised \cup marked \cup {Null, edge0[n][f]}

ScannedFieldsRedirected ==
    marking => \A n \in marked, f \in Field : f \in pending[n] \/ field[n][f] \notin old \/ forward[field[n][f]] = Null

Inv ==
    /\ Tidy /\ InToSpace /\ OneHop /\ KeptIsClosed /\ Named /\ Faithful /\ RememberedSetComplete
    /\ OldCopiesStayWhite /\ OldEdges /\ OldEdgesKept /\ StacksPromised /\ FieldsPromised /\ ScannedFieldsRedirected

THEOREM Forwarding == ~HasNursery /\ Recorded => [](Inv /\ NoLiveFreed /\ ContentsPreserved /\ OldCopiesStayWhite)

THEOREM Handoff == HasNursery /\ Recorded => [](Inv /\ NoLiveFreed /\ ContentsPreserved /\ RememberedSetComplete)
=============================================================================
