-------------------------- MODULE TimedSyncopation --------------------------
(***************************************************************************)
(* The nursery and the major cycle on the clock of section 4, with the     *)
(* rules of Beats. Nothing is left to choice but the program, and the      *)
(* order of the major cycle's work.                                        *)
(*                                                                         *)
(* To begin or abandon an evacuation, or to open a nursery, is part of the *)
(* tick beside it.                                                         *)
(***************************************************************************)
EXTENDS Syncopation, Clock

CONSTANT SmallestNursery

VARIABLE ledger     \* the scheduler's account of the last measure, as in Beats

Rules == INSTANCE Beats WITH NurseryBeats <- 1, clock <- tick, limit <- 0, fill <- 0, owed <- 0

MayOpen == nursery = 0 /\ Reserve # {}
Settled == Unpaused /\ ~MayOpen

CollectorsTurn == Settled /\ Rules!MayCollect
ProgramsTurn   == Settled /\ ~Rules!MayCollect

-----------------------------------------------------------------------------
\* The most ticks that an evacuation can take, once the nursery has another object.
Work == (Filled + 1) * Fields + NurserySize + 1

\* 4.1 floodgates unless the evacuation is sure to fit.
GoesToNursery(n) ==
    IF Rules!Resizes THEN ClassOf[n] + Charge(n) <= Space /\ Work <= Rules!SafeSize
    ELSE nursery # 0 /\ ~FitsNoNursery(n)

HasPlace(n) == MayMake(n) /\ IF GoesToNursery(n) THEN ClassOf[n] + Charge(n) <= Space ELSE Vacancies(ClassOf[n]) # {}

MayAsk(t, s)    == ProgramsTurn /\ Permits(1, Needed(RootsBeside(t, s)) \ FromSpace)
IsRefused(t, s) == MayAsk(t, s) /\ {n \in Shapes : ~HasPlace(n)} # {}

Compute == ProgramsTurn /\ UNCHANGED vars /\ Runs(Null) /\ Rules!Charge(FALSE)

\* A load, a store, a copy or a drop, with its barrier.
Access == ProgramsTurn /\ MutatorStep /\ allocated' = allocated /\ pause' = pause /\ Runs(Null) /\ Rules!Charge(FALSE)

New(t, s) ==
    /\ MayAsk(t, s)
    /\ \E b \in Block, n \in Shapes : (b \in Young) = GoesToNursery(n) /\ Allocate(t, s, b, n) /\ Runs(b)
    /\ Rules!Charge(FALSE)

\* The thread has first tried an evacuation, which may free something.
Wait(t, s) == NurseryEmpty /\ IsRefused(t, s) /\ UNCHANGED vars /\ Waits /\ Rules!Charge(TRUE)

-----------------------------------------------------------------------------
\* 4.2: a quantum begins with the nursery.
NurseryIsFirst == CollectorsTurn /\ Rules!HandsOff /\ ~ledger[Window] /\ ~NurseryEmpty

NurseryIsFull == ProgramsTurn /\ (Space = 0 \/ {p \in Thread \X Slot : IsRefused(p[1], p[2])} # {})

Pause ==
    /\ UNCHANGED <<clockVars, ledger>>
    /\ IF NurseryIsFirst \/ NurseryIsFull THEN BeginEvacuation
       ELSE CollectorsTurn /\ (EvacuateBeforeRoots \/ EvacuateBeforeSweep)

Evacuate == Evacuating /\ ~Rules!QuantumExpired /\ CopyingStep /\ Passes(TRUE) /\ Rules!Charge(TRUE)

\* The handoff, because the beats have run out.
Expire == Evacuating /\ Rules!QuantumExpired /\ Handoff /\ UNCHANGED <<clockVars, ledger>>

Open == OpenNursery /\ UNCHANGED <<clockVars, ledger>>

Collect ==
    /\ IF Unpaused THEN CollectorsTurn /\ ~NurseryIsFirst ELSE pause = "done"
    /\ MajorStep /\ Passes(TRUE) /\ Rules!Charge(TRUE)

JointNext ==
    \/ Compute \/ Access \/ Pause \/ Evacuate \/ Expire \/ Open \/ Collect
    \/ \E t \in Thread, s \in Slot : New(t, s) \/ Wait(t, s)

JointSpec == InitWith(1) /\ ClockInit /\ ledger = recent /\ [][JointNext]_<<vars, clockVars, ledger>>
=============================================================================
