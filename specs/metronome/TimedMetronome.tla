--------------------------- MODULE TimedMetronome ---------------------------
(***************************************************************************)
(* The Metronome on its clock (section 2). The collector has the first     *)
(* beats of each measure, and runs cycle after cycle.                      *)
(***************************************************************************)
EXTENDS Metronome, Clock

ProgramsTurn == ~(On("time-based") /\ tick < Budget)
MayAsk(t, s) == ProgramsTurn /\ Permits(1, Needed(RootsBeside(t, s)) \ FromSpace)

Compute == ProgramsTurn /\ UNCHANGED vars /\ Runs(Null)

\* A load, a store, a copy or a drop, with its barrier.
Access == ProgramsTurn /\ MutatorStep /\ allocated' = allocated /\ Runs(Null)

New(t, s) == MayAsk(t, s) /\ \E b \in Block, n \in Length : Allocate(t, s, b, n) /\ Runs(b)

Wait(t, s) ==
    /\ MayAsk(t, s) /\ {n \in Shapes : ~MayMake(n) \/ Vacancies(ClassOf[n]) = {}} # {}
    /\ UNCHANGED vars /\ Waits

Collect == ~ProgramsTurn /\ MajorStep /\ Passes(TRUE)

JointNext == Compute \/ Access \/ Collect \/ \E t \in Thread, s \in Slot : New(t, s) \/ Wait(t, s)

JointSpec == InitWith(0) /\ ClockInit /\ [][JointNext]_<<vars, clockVars>>
=============================================================================
