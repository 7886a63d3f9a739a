-------------------------- MODULE CountingTheorems --------------------------
(***************************************************************************)
(* Counts are exact under deferred freeing, and neither they nor the       *)
(* backup trace free a reachable object, for any finite number of places.  *)
(*                                                                         *)
(* Counting is not first-order.  The induction knows of a number that is   *)
(* defined by Cardinality only the lemmas below, which the prover derives  *)
(* first: a finite set is empty just if its size is 0, and its size        *)
(* changes by what is added and taken away.                                *)
(***************************************************************************)
EXTENDS CountingProtocol

VARIABLE holds0     \* history: what each place held when the marking began

IsClosed(set, roots, refs) == roots \subseteq set /\ \A p \in Place : Owner[p] \in set => refs[p] \in set

Reach(roots, refs) == {r \in Ref : \A set \in SUBSET Ref : IsClosed(set, roots, refs) => r \in set}

Reachable == Reach({Null}, holds)

\* What no step may free, nor make let go of its references.
Kept == (allocated \ (doomed \cup toBeFreed)) \cup {Null}

\* What the marking will find by the old references.
Promised == Reach(marked, holds0)

LEMMA ReachableIsLeast  == IsClosed(Kept, {Null}, holds) => Reachable \subseteq Kept OMITTED
LEMMA PromisedIsClosed  == IsClosed(Promised, marked, holds0) OMITTED
LEMMA PromisedIsLeast   == IsClosed(marked, marked, holds0) => Promised \subseteq marked OMITTED
LEMMA PromisedOnlyGrows == IsClosed(Promised', marked, holds0) => Promised \subseteq Promised' OMITTED

References == [r \in Ref |-> Cardinality({p \in Place : holds[p] = r})]

One(truth) == IF truth THEN 1 ELSE 0

LEMMA SizesAreNatural == \A r \in Ref : References[r] >= 0 /\ \A n \in Ref : Within[n][r] >= 0 OMITTED
LEMMA NoneIsZero      == \A r \in Ref : References[r] = 0 <=> \A p \in Place : holds[p] # r OMITTED

LEMMA OneChanges ==
    \A p \in Place : (\A q \in Place \ {p} : holds'[q] = holds[q]) =>
        \A r \in Ref : References'[r] + One(holds[p] = r) = References[r] + One(holds'[p] = r) OMITTED

LEMMA SomeLeave ==
    \A n \in Ref : holds' = [p \in Place |-> IF Owner[p] = n THEN Null ELSE holds[p]] =>
        \A r \in Ref \ {Null} : References'[r] + Within[n][r] = References[r] OMITTED

CountsExact == \A r \in Ref \ {Null} : count[r] = Limit \/ count[r] = References[r]
NoDangling  == \A p \in Place : holds[p] \in allocated \cup {Null}

Tidy ==
    /\ Null \notin allocated /\ toBeFreed \subseteq allocated
    /\ \A r \in Ref : count[r] >= 0 /\ count[r] <= Limit /\ (r \in toBeFreed \/ r \notin allocated => count[r] = 0)

TraceTidy ==
    /\ doomed \subseteq allocated /\ pending \cap OnStack = {}
    /\ \A p \in Place : holds[p] # Null => Owner[p] \in allocated \cup {Null}
    /\ IF marking THEN doomed = {} /\ Null \in marked ELSE marked = {} /\ pending = {}

DoomedIsolated == \A p \in Place : holds[p] \in doomed => Owner[p] \in doomed

\* So when all have let go, nothing at all refers to the doomed.
ReleasedAreEmpty == unreleased \subseteq doomed /\ \A p \in Place : Owner[p] \in doomed \ unreleased => holds[p] = Null

\* An old reference is to a marked object, or is intact and will be scanned if its owner is marked.
OldEdgesKept ==
    marking => \A p \in Place : holds0[p] \in marked \/ (holds[p] = holds0[p] /\ (Owner[p] \in marked => p \in pending))

PlacesPromised == marking => \A p \in Place : holds[p] \in Promised \cup {holds0[p]}

Inv ==
    /\ Tidy /\ CountsExact /\ NoDangling /\ TraceTidy /\ DoomedIsolated /\ ReleasedAreEmpty
    /\ OldEdgesKept /\ PlacesPromised

NoLiveFreed == Reachable \subseteq Kept

HistoryTyped == holds0 \in [Place -> Ref]
Record       == holds0' = IF ~marking /\ marking' THEN holds ELSE holds0

\* Spec, with the history.  That can be recorded of any step, so it rules out none.
Recorded ==
    /\ Typed /\ HistoryTyped /\ Init /\ holds0 = holds
    /\ [][Next /\ Record /\ Typed' /\ HistoryTyped']_<<vars, holds0>>

THEOREM Counting == Recorded => [](Inv /\ NoLiveFreed /\ CountsExact /\ NoDangling)
=============================================================================
