--------------------------- MODULE HeapletTheorems --------------------------
(***************************************************************************)
(* The repaired heaplet protocol never frees a reachable object, for any   *)
(* tree and any size.  The argument is each collector's weak tri-colour    *)
(* invariant.  As in MarkingTheorems, each lemma whose proof is omitted    *)
(* says that a set defined by Reach is closed, or is within one other      *)
(* closed set.                                                             *)
(***************************************************************************)
EXTENDS HeapletProtocol

IsClosed(set, roots, edges) ==
    roots \subseteq set /\ \A n \in set, f \in Field : edges[n][f] \in set \cup {Null}

Reach(roots, edges) == {r \in Ref : \A set \in SUBSET Ref : IsClosed(set, roots, edges) => r \in set}

Roots     == OnStacks \cup {Globals}
Reachable == Reach(Roots, field)

White(c)      == {n \in allocated \ marked[c] : Owns(c, n)}
WhiteEdges(c) == [n \in Ref |-> [f \in Field |-> IF n \in White(c) /\ field[n][f] \in White(c) THEN field[n][f] ELSE Null]]
Ahead(c)      == {r \in White(c) : \E n \in Ref : \E f \in pending[c][n] : field[n][f] = r}

\* What hangs by white objects from a field that the collector will still scan.
Protected == [c \in Collector |-> Reach(Ahead(c), WhiteEdges(c))]

Safe(c)  == (Ref \ White(c)) \cup Protected[c]
SeenOrNew == Reachable \cup (allocated' \ allocated)

LEMMA ReachableIsClosed == IsClosed(Reachable, Roots, field) OMITTED
LEMMA ProtectedIsClosed == \A c \in Collector : IsClosed(Protected[c], Ahead(c), WhiteEdges(c)) OMITTED
LEMMA ReachableAtFirst  == IsClosed({Globals}, Roots, field) => Reachable \subseteq {Globals} OMITTED
LEMMA ReachableShrinks  == IsClosed(SeenOrNew, Roots', field') => Reachable' \subseteq SeenOrNew OMITTED
LEMMA ReachableIsSafe   ==
    \A c \in Collector : IsClosed(Reachable \cap Safe(c), Roots, field) => Reachable \subseteq Safe(c) OMITTED
LEMMA ProtectedStays    ==
    \A c \in Collector : IsClosed(Safe(c)', Ahead(c), WhiteEdges(c)) => Protected[c] \subseteq Safe(c)' OMITTED
LEMMA ProtectedRunsOut  == \A c \in Collector : Ahead(c) = {} => Protected[c] = {} OMITTED

Tidy ==
    /\ Null \notin allocated /\ Globals \notin allocated /\ doomed \cup dead \subseteq allocated
    /\ \A n \in Ref, f \in Field : field[n][f] # Null => n \in Nodes /\ f \in Layout[n]
    /\ \A c \in Collector : marked[c] \subseteq allocated /\ (c \notin marking => marked[c] = {})

NoLiveFreed      == Reachable \subseteq Nodes
NoLiveCondemned  == Reachable \cap (doomed \cup dead) = {}
CrossSetComplete == \A n \in Reachable, f \in Field : IsCross(n, field[n][f]) => n \in cross
WeakTricolour    == \A c \in marking : Reachable \subseteq Safe(c)

Inv == Tidy /\ NoLiveFreed /\ NoLiveCondemned /\ CrossSetComplete /\ WeakTricolour

THEOREM Heaplets == Spec => [](Inv /\ NoLiveFreed /\ CrossSetComplete /\ WeakTricolour)
=============================================================================
