-------------------------------- MODULE Beats --------------------------------
(***************************************************************************)
(* Who has the processor, tick by tick (sections 2 and 4).  The heap is    *)
(* reduced to the ticks that an evacuation could take.  The program may    *)
(* fill the nursery in no time at all, any share of it may survive, and    *)
(* the major collector may want any tick or none.                          *)
(***************************************************************************)
EXTENDS Naturals, Sequences, FiniteSets

CONSTANTS
    Control,            \* "none" (no nursery), "collection" (4.2) or "allocation" (4.1)
    Beats,              \* the time signature (4.1.1): beats in a measure,
    CollectorBeats,     \* and how many of them the collector may have
    Beat,               \* ticks in a beat
    NurseryBeats,       \* the longest that a full nursery takes to evacuate
    SmallestNursery,    \* in ticks; a smaller one is not worth having
    Off                 \* the safeguards that are taken away

ASSUME /\ Control \in {"none", "collection", "allocation"}
       /\ CollectorBeats \in 1..(Beats - 1) /\ SmallestNursery \in 1..Beat

VARIABLES
    recent,     \* the last window, oldest first: TRUE for a tick that the program lost. No guard reads it.
    ledger,     \* the scheduler's own account of that window: TRUE for a tick that it charged
    clock,      \* the ticks since the measure began, if the schedule needs them
    limit,      \* the nursery's virtual size.  At 0, objects go to the heap.
    fill,       \* how much of that is used
    owed        \* the ticks of work for which the program is waiting

vars == <<recent, ledger, clock, limit, fill, owed>>

On(safeguard) == safeguard \notin Off
Min(a, b)     == IF a < b THEN a ELSE b

Window == Beats * Beat
Budget == CollectorBeats * Beat

Used(ticks) == Cardinality({i \in (Window - ticks + 1)..Window : ledger[i]})

\* For how many ticks the collector may run from now on.  Counting from the
\* start of the measure would let the ends of two measures add up.
Credit ==
    IF On("sliding-window")
    THEN Cardinality({k \in 1..Budget : Used(Window - k) + k <= Budget})
    ELSE Budget - Min(Used(clock), Budget)

Tick(isLost) ==
    /\ recent' = Append(Tail(recent), isLost)
    /\ clock' = IF Control = "none" \/ ~On("sliding-window") THEN (clock + 1) % Window ELSE 0

Charge(byCollector) == ledger' = Append(Tail(ledger), byCollector)

HandsOff == Control = "collection" /\ On("syncopation")
Resizes  == Control = "allocation" /\ On("syncopation")

Init == recent = [i \in 1..Window |-> FALSE] /\ ledger = recent /\ clock = 0 /\ limit = 0 /\ fill = 0 /\ owed = 0

-----------------------------------------------------------------------------
Mutate == owed = 0 /\ Tick(FALSE) /\ Charge(FALSE) /\ UNCHANGED <<limit, fill, owed>>

Allocate == owed = 0 /\ fill < limit /\ fill' = fill + 1 /\ UNCHANGED <<recent, ledger, clock, limit, owed>>

\* Work-based scheduling, which section 2 rejects: each allocation pays a tick.
AllocateAndPay ==
    /\ Control = "none" /\ ~On("time-based") /\ owed = 0
    /\ owed' = 1 /\ UNCHANGED <<recent, ledger, clock, limit, fill>>

\* The nursery is full, or the major collector wants it empty.
BeginEvacuation(survivors) ==
    /\ fill > 0 /\ survivors <= fill
    /\ owed' = survivors /\ fill' = 0 /\ limit' = 0 /\ UNCHANGED <<recent, ledger, clock>>

QuantumExpired == HandsOff /\ Credit = 0

Work    == owed > 0 /\ ~QuantumExpired /\ owed' = owed - 1 /\ Tick(TRUE) /\ Charge(TRUE) /\ UNCHANGED <<limit, fill>>
Handoff == owed > 0 /\ QuantumExpired /\ owed' = 0 /\ UNCHANGED <<recent, ledger, clock, limit, fill>>

\* 4.1: no larger than can be evacuated at once, and floodgated if that is too small.
SafeSize ==
    IF Control = "none" THEN 0
    ELSE IF ~Resizes THEN NurseryBeats * Beat
    ELSE IF Credit < SmallestNursery THEN 0 ELSE Min(Credit, Beat)

Resize == owed = 0 /\ limit < SafeSize /\ limit' = SafeSize /\ UNCHANGED <<recent, ledger, clock, fill, owed>>

\* The plain Metronome's schedule is fixed.  With a nursery, the major collector
\* takes what is left; but if an evacuation cannot be cut short, a beat is kept for it.
MayCollect ==
    IF Control = "none" THEN On("time-based") /\ clock < Budget
    ELSE Credit > IF On("reserve-beat") /\ ~HandsOff THEN Beat ELSE 0

Collect == owed = 0 /\ MayCollect /\ Tick(TRUE) /\ Charge(TRUE) /\ UNCHANGED <<limit, fill, owed>>

Next ==
    \/ Mutate \/ Allocate \/ AllocateAndPay
    \/ \E survivors \in 0..(NurseryBeats * Beat) : BeginEvacuation(survivors)
    \/ Work \/ Handoff \/ Resize \/ Collect

Spec == Init /\ [][Next]_vars

\* Each tick ends a window, so this covers every sliding window.
UtilizationHolds == Cardinality({i \in 1..Window : recent[i]}) <= Budget
=============================================================================
