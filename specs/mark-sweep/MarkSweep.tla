------------------------------ MODULE MarkSweep ------------------------------
(***************************************************************************)
(* Incremental mark-sweep, and what it must do.  The steps and invariants  *)
(* are in Tricolour, on which other collectors are built too.  NoLiveFreed,*)
(* ContentsPreserved and GarbageEventuallyFreed come from Mutator.         *)
(***************************************************************************)
EXTENDS Tricolour, Uniform

\* The collector keeps getting time.  Nothing is asked of the mutators.
Spec == Init /\ [][Next]_vars /\ WF_vars(CollectorStep)

CycleTerminates == []<>(phase = "idle")

Abstract == INSTANCE AbstractCollector
RefinesAbstractCollector == Abstract!Spec

\* The protocol that is proved for any size.  It has what the nearest theorem assumes,
\* even if the design lacks it.  A snapshot or a read barrier has no need of the rescan.
ProvedBarrier ==
    IF RootScan = "per-thread" THEN "hybrid"
    ELSE IF Barrier = "none" \/ (RootScan = "atomic" /\ Barrier \in {"insertion", "steele"}) THEN "deletion" ELSE Barrier
ProvedScan == IF ProvedBarrier \in {"deletion", "read"} THEN "atomic" ELSE RootScan

Proved == INSTANCE MarkingProtocol WITH
    Field <- AnyField, Ref <- AnyNode, Layout <- Layouts, Weak <- NoFields, Ambiguous <- FALSE,
    Barrier <- ProvedBarrier, RootScan <- ProvedScan, NewIsBlack <- ProvedScan # "rescan" \/ AllocateColour = "black",
    field <- Padded(field), marking <- Marking, marked <- IF Marking THEN marked \cup {Globals} ELSE {},
    pending <- FieldsIf(WillScan), doomed <- {b \in allocated \cap White : sweepAt \in 1..b}

RefinesProvedProtocol == Proved!Spec
=============================================================================
