-------------------------- MODULE MarkingTheorems ---------------------------
(***************************************************************************)
(* Four ways of marking never free a reachable object, whatever the size   *)
(* of the heap, and with any weak fields and ambiguous roots.              *)
(***************************************************************************)
EXTENDS MarkingInvariants

\* Spec, with the history.  That can be recorded of any step, so it rules out none.
Recorded ==
    /\ Typed /\ HistoryTyped /\ Init /\ edge0 = field /\ garbage0 = {}
    /\ [][Next /\ Record /\ Typed' /\ HistoryTyped']_<<vars, edge0, garbage0>>

NoLiveFreed == ReachableIsAllocated

InsertionInv   == Tidy /\ KeptIsClosed /\ StrongTricolour
ReadBarrierInv == InsertionInv /\ StacksMarked
HybridInv      == Tidy /\ KeptIsClosed /\ OldEdgesKept /\ StacksPromised /\ NewEdgesMarked

THEOREM Snapshot    == TakesSnapshot /\ Recorded => [](SnapshotInv /\ NoLiveFreed /\ GarbageStaysUnmarked)
THEOREM Insertion   == FollowsStores /\ Recorded => [](InsertionInv /\ NoLiveFreed)
THEOREM ReadBarrier == FollowsLoads /\ Recorded => [](ReadBarrierInv /\ NoLiveFreed)
THEOREM Hybrid      == IsHybrid /\ Recorded => [](HybridInv /\ NoLiveFreed)
=============================================================================
