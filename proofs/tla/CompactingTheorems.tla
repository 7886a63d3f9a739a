------------------------- MODULE CompactingTheorems -------------------------
(***************************************************************************)
(* Snapshot marking with compaction never lets the program reach a free    *)
(* block.  During a compaction, each reference leads to an object by its   *)
(* old address or by its new one, according to whether its holder has been *)
(* updated.                                                                *)
(***************************************************************************)
EXTENDS MarkingInvariants, CompactingProtocol

Settled  == (allocated \ leaving) \cup {Globals}
IsOld(r) == r = Null \/ r \in leaving \/ Updated(r) \in Settled
IsNew(r) == r = Null \/ r \in Settled \/ \E b \in leaving : target[b] = r

Leads(r, isUpdated) == IF isUpdated THEN IsNew(r) ELSE IsOld(r)

PlanIsSound ==
    /\ ~Running => ~marking /\ doomed = {}
    /\ leaving \subseteq allocated /\ updated \subseteq allocated \cup {Globals}
    /\ target[Null] = Null /\ target[Globals] = Null
    /\ \A b \in leaving : target[b] \notin {Null, Globals}

ReferencesLead ==
    ~Running => /\ \A t \in Thread, s \in Slot : Leads(stack[t][s], stacksUpdated)
                /\ \A n \in Ref, f \in Field : Leads(field[n][f], n \in updated)

ClosedWhileRunning == Running => KeptIsClosed

CompactionInv ==
    /\ Tidy /\ ClosedWhileRunning /\ AllScanned /\ OldEdgesKept /\ StacksPromised /\ FieldsPromised
    /\ PlanIsSound /\ ReferencesLead

Compacting ==
    /\ Typed /\ CompactTyped /\ HistoryTyped /\ Init /\ Running /\ edge0 = field /\ garbage0 = {}
    /\ [][CompactNext /\ Record /\ Typed' /\ CompactTyped' /\ HistoryTyped']_<<vars, compactVars, edge0, garbage0>>

NoLiveFreed == Running => ReachableIsAllocated

THEOREM Compaction == TakesSnapshot /\ Compacting => [](CompactionInv /\ NoLiveFreed)
=============================================================================
