------------------------------ MODULE MarkSweep ------------------------------
(***************************************************************************)
(* Incremental mark-sweep, and what it must do.  The steps and invariants  *)
(* are in Tricolour, on which other collectors are built too.  NoLiveFreed,*)
(* ContentsPreserved and GarbageEventuallyFreed come from Mutator.         *)
(***************************************************************************)
EXTENDS Tricolour

\* The collector keeps getting time.  Nothing is asked of the mutators.
Spec == Init /\ [][Next]_vars /\ WF_vars(CollectorStep)

CycleTerminates == []<>(phase = "idle")

Abstract == INSTANCE AbstractCollector
RefinesAbstractCollector == Abstract!Spec
=============================================================================
