------------------------------ MODULE MarkSweep ------------------------------
(***************************************************************************)
(* Incremental mark-sweep, and what it must do.  The steps and invariants  *)
(* are in Tricolour, on which other collectors are built too.  NoLiveFreed,*)
(* ContentsPreserved and GarbageEventuallyFreed come from Mutator.         *)
(***************************************************************************)
EXTENDS Tricolour, TLC

\* The collector keeps getting time.  Nothing is asked of the mutators.
Spec == Init /\ [][Next]_vars /\ WF_vars(CollectorStep)

CycleTerminates == []<>(phase = "idle")

Abstract == INSTANCE AbstractCollector
RefinesAbstractCollector == Abstract!Spec

\* The protocol that is proved for any size.  TLCEval keeps TLC from applying
\* EXCEPT to a function that it has not evaluated.
Has(n) == IF n = Null THEN {} ELSE FieldsOf(n)

\* The protocol has what the theorem for this root scan assumes, even if the design lacks it.
Proved == INSTANCE MarkingProtocol WITH
    Field <- AnyField, Ref <- 0..Globals, Layout <- [n \in 0..Globals |-> Has(n)],
    ShadesOld <- RootScan # "rescan" \/ Barrier \in {"deletion", "hybrid"},
    ShadesNew <- RootScan # "atomic" \/ Barrier \in {"insertion", "hybrid"},
    NewIsBlack <- RootScan # "rescan" \/ AllocateColour = "black",
    field <- TLCEval([n \in 0..Globals |-> [f \in AnyField |-> IF f \in Has(n) THEN field[n][f] ELSE Null]]),
    marking <- Marking, marked <- IF Marking THEN marked \cup {Globals} ELSE {},
    pending <- TLCEval([n \in 0..Globals |-> {f \in Has(n) : WillScan(n, f)}]),
    doomed <- {b \in allocated \cap White : sweepAt \in 1..b}

RefinesProvedProtocol == Proved!Spec
=============================================================================
