-------------------------------- MODULE Paced -------------------------------
(***************************************************************************)
(* Mark-sweep that is paid for at allocation: all threads wait until the   *)
(* debt is worked off.  The collector may also run when nothing is owed.   *)
(* Whether the pace is enough takes more units than this model can have;   *)
(* see Demand.                                                             *)
(***************************************************************************)
EXTENDS Snapshot, Mutator, Pacer, Uniform

VARIABLES
    size,       \* the blocks that may be allocated
    debt        \* objects to be scanned or swept before the program goes on

pacerVars == <<size, debt>>
vars      == <<snapshotVars, pacerVars>>

Init == MS!Init /\ size = FirstSize(Objects) /\ debt = 0

Count(set) == LET upTo[b \in 0..Objects] == IF b = 0 THEN 0 ELSE upTo[b - 1] + (IF b \in set THEN 1 ELSE 0)
              IN  upTo[Objects]

\* A cycle passes each object twice, so a unit of progress is two objects.
Allocate(t, s, b) ==
    /\ debt = 0 /\ b <= size /\ MS!Allocate(t, s, b)
    /\ debt' = 2 * Progress(size, Count(allocated))
    /\ size' = Grown(size, Count(allocated) + 1, Objects)

Unpaused == debt = 0 /\ UNCHANGED pacerVars

Load(t, s, n, f)  == Unpaused /\ MS!Load(t, s, n, f)
Store(t, n, f, v) == Unpaused /\ MS!Store(t, n, f, v)
Copy(t, s, from)  == Unpaused /\ MS!Copy(t, s, from)
Drop(t, s)        == Unpaused /\ MS!Drop(t, s)

Pays(counts) == debt' = (IF counts /\ debt > 0 THEN debt - 1 ELSE debt) /\ UNCHANGED size

BeginMarking  == MS!BeginMarking /\ Pays(FALSE)
PickGrey(n)   == MS!PickGrey(n) /\ Pays(FALSE)
ScanField     == MS!ScanField /\ Pays(scanning # Globals /\ scanning' = Null)
FinishMarking == MS!FinishMarking /\ Pays(FALSE)
SweepGarbage  == MS!SweepGarbage /\ Pays(TRUE)
SweepPast     == MS!SweepPast /\ Pays(sweepAt \in allocated)

MutatorStep ==
    \E t \in Thread :
        \/ \E s \in Slot, b \in Block : Allocate(t, s, b)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

CollectorStep ==
    BeginMarking \/ ScanField \/ FinishMarking \/ SweepGarbage \/ SweepPast \/ \E n \in Node : PickGrey(n)

Spec == Init /\ [][MutatorStep \/ CollectorStep]_vars /\ WF_vars(CollectorStep)

TypeOK          == MS!TypeOK /\ size \in Block /\ debt \in Nat
CycleTerminates == []<>(phase = "idle")

Abstract == INSTANCE AbstractCollector
RefinesAbstractCollector == Abstract!Spec

\* The protocol that is proved for any size.
Proved == INSTANCE MarkingProtocol WITH
    Field <- AnyField, Ref <- AnyNode, Layout <- Layouts, Barrier <- "deletion", RootScan <- "atomic", NewIsBlack <- TRUE,
    Weak <- NoFields, Ambiguous <- FALSE,
    field <- Padded(field), marking <- MS!Marking, marked <- IF MS!Marking THEN marked \cup {Globals} ELSE {},
    pending <- FieldsIf(MS!WillScan), doomed <- {b \in allocated \ marked : sweepAt \in 1..b}

RefinesProvedProtocol == Proved!Spec
=============================================================================
