------------------------- MODULE MarkingInvariants --------------------------
(***************************************************************************)
(* What the proofs about MarkingProtocol are made of.                      *)
(*                                                                         *)
(* Reachability is not first-order.  The induction knows of a set that is  *)
(* defined by Reach only the lemmas below, which the prover derives first. *)
(* Each says that such a set is closed, or is within one other closed set. *)
(***************************************************************************)
EXTENDS MarkingProtocol

VARIABLES
    edge0,      \* history: the strong fields when the marking began
    garbage0    \* history: what was garbage then, unless any word may keep it

IsClosed(set, roots, edges) ==
    roots \subseteq set /\ \A n \in set, f \in Field : edges[n][f] \in set \cup {Null}

Reach(roots, edges) == {r \in Ref : \A set \in SUBSET Ref : IsClosed(set, roots, edges) => r \in set}

Roots     == OnStacks \cup {Globals}
Reachable == Reach(Roots, field)
Kept      == (allocated \ doomed) \cup {Globals}

\* What the marking will find by the old edges.
Promised == Reach(marked, edge0)

LEMMA ReachableIsClosed == IsClosed(Reachable, Roots, field) OMITTED
LEMMA PromisedIsClosed  == IsClosed(Promised, marked, edge0) OMITTED
LEMMA ReachableIsLeast  == IsClosed(Kept, Roots, field) => Reachable \subseteq Kept OMITTED
LEMMA PromisedIsLeast   == IsClosed(marked, marked, edge0) => Promised \subseteq marked OMITTED
LEMMA PromisedOnlyGrows == IsClosed(Promised', marked, edge0) => Promised \subseteq Promised' OMITTED

HistoryTyped == edge0 \in [Ref -> [Field -> Ref]] /\ garbage0 \subseteq Ref

Record ==
    IF ~marking /\ marking'
    THEN /\ edge0' = [n \in Ref |-> [f \in Field |-> IF f \in Weak[n] THEN Null ELSE field[n][f]]]
         /\ garbage0' = IF Ambiguous THEN {} ELSE allocated \ Reachable
    ELSE UNCHANGED <<edge0, garbage0>>

ReachableIsAllocated == Reachable \subseteq allocated \cup {Globals}
GarbageStaysUnmarked == marked \cap garbage0 = {}

-----------------------------------------------------------------------------
KeptIsClosed == IsClosed(Kept, Roots, field)

Tidy ==
    /\ Null \notin allocated /\ Globals \notin allocated /\ doomed \subseteq allocated
    /\ \A n \in Ref, f \in Field : field[n][f] # Null => n \in allocated \cup {Globals} /\ f \in Layout[n]
    /\ marked \subseteq Kept /\ \A n \in Ref : pending[n] # {} => n \in marked
    /\ IF marking THEN doomed = {} /\ Globals \in marked ELSE marked = {} /\ unscanned = {}

\* No scanned field points to a white object.
StrongTricolour == \A n \in marked, f \in Field : f \in pending[n] \cup Weak[n] \/ field[n][f] \in marked \cup {Null}

\* An old edge leads to a marked object, or is intact and will be scanned if its holder is marked.
OldEdgesKept ==
    marking => \A n \in Ref, f \in Field :
        \/ edge0[n][f] \in marked \cup {Null}
        \/ field[n][f] = edge0[n][f] /\ f \notin Weak[n] /\ (n \in marked => f \in pending[n])

StacksPromised == marking => \A t \in Thread \ unscanned : Held(t) \subseteq Promised
FieldsPromised == marking => \A n \in Ref : \A f \in Field \ Weak[n] : field[n][f] \in Promised \cup {Null, edge0[n][f]}
NewEdgesMarked == marking => \A n \in Ref : \A f \in Field \ Weak[n] : field[n][f] \in marked \cup {Null, edge0[n][f]}
StacksMarked   == marking => OnStacks \subseteq marked
AllScanned     == unscanned = {}

GarbageIsolated ==
    marking => /\ Ambiguous => garbage0 = {}
               /\ garbage0 \subseteq allocated /\ (OnStacks \cup marked) \cap garbage0 = {}
               /\ \A n \in Ref \ garbage0, f \in Field : field[n][f] \notin garbage0

SnapshotInv ==
    Tidy /\ KeptIsClosed /\ AllScanned /\ OldEdgesKept /\ StacksPromised /\ FieldsPromised /\ GarbageIsolated
=============================================================================
