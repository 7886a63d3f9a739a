--------------------------- MODULE HeapletTheorems --------------------------
(***************************************************************************)
(* The repaired heaplet protocol never frees a reachable object and never  *)
(* uses a free block, for any tree and any size.  The argument for the     *)
(* first is each collector's weak tri-colour invariant, and for the second *)
(* that hold counts are exact.  The lemmas whose proofs are omitted are    *)
(* like those of MarkingInvariants and CountingTheorems.                   *)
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

IsOn(n, page) == n \notin {Null, Globals} /\ PageOf[n] = page
Scanners      == [page \in Page |-> Cardinality({c \in Collector : IsOn(scanning[c], page)})]
One(truth)    == IF truth THEN 1 ELSE 0

LEMMA SomeAreCounted == \A c \in Collector : scanning[c] \notin {Null, Globals} => Scanners[PageOf[scanning[c]]] > 0 OMITTED

LEMMA OneChanges ==
    \A c \in Collector : (\A d \in Collector \ {c} : scanning'[d] = scanning[d]) =>
        \A page \in Page : Scanners'[page] + One(IsOn(scanning[c], page)) = Scanners[page] + One(IsOn(scanning'[c], page)) OMITTED

LEMMA NoneAtFirst == (\A c \in Collector : scanning[c] = Null) => \A page \in Page : Scanners[page] = 0 OMITTED

Tidy ==
    /\ Null \notin allocated /\ Globals \notin allocated /\ doomed \cup dead \subseteq allocated
    /\ cross \subseteq Nodes /\ retired \cap (Nodes \cup {Null}) = {}
    /\ \A n \in Ref, f \in Field : field[n][f] # Null => n \in Nodes /\ f \in Layout[n]
    /\ \A c \in Collector : marked[c] \subseteq allocated /\ (c \notin marking => marked[c] = {})

NoLiveFreed      == Reachable \subseteq Nodes
NoLiveCondemned  == Reachable \cap (doomed \cup dead) = {}
CrossSetComplete == \A n \in Reachable, f \in Field : IsCross(n, field[n][f]) => n \in cross
WeakTricolour    == \A c \in marking : Reachable \subseteq Safe(c)
HoldsExact       == \A page \in Page : hold[page] = Scanners[page]
OpenBlocksStay   == \A c \in Collector : scanning[c] \in Nodes \cup retired \cup {Null}
NoFreeTouched    == ~touchedFree

Inv ==
    /\ Tidy /\ NoLiveFreed /\ NoLiveCondemned /\ CrossSetComplete /\ WeakTricolour
    /\ HoldsExact /\ OpenBlocksStay /\ NoFreeTouched

THEOREM Heaplets == Spec => [](Inv /\ NoLiveFreed /\ NoFreeTouched /\ CrossSetComplete /\ WeakTricolour)
=============================================================================
