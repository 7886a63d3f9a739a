--------------------------- MODULE HeapletMarking ---------------------------
(***************************************************************************)
(* The mutator's barriers, and how each collector marks (figure 3).  Every *)
(* collector has colours of its own (3.2).  An operation and its barrier   *)
(* are one step (3.6).  Picking an object is one step and scanning each    *)
(* field another, so a deletion can come before, during or after a scan.   *)
(***************************************************************************)
EXTENDS Mutator, Sanitizer, CrossSet, Scheduling

VARIABLES
    marked,         \* marked[c]: the grey and the black blocks of collector c
    grey,           \* grey[c]: its work list
    scanning,       \* scanning[c]: the node that it is scanning, or Null
    nextField,      \* nextField[c]: the first field not yet scanned, or 0
    hold,           \* hold[page]: how many scans are under way on the page
    walkAt,         \* walkAt[c]: the next block of its descendants, or Null
    crossAt,        \* crossAt[c]: its next position in the cross set, or 0
    sweepAt,        \* sweepAt[c]: the next block that it sweeps, or Null
    retired         \* objects that are deleted, but for freeing their block

colourVars   == <<marked, grey>>
scanVars     == <<scanning, nextField, hold>>
cursorVars   == <<walkAt, crossAt, sweepAt>>
progressVars == <<phase, scanVars, cursorVars>>
objectVars   == <<heapVars, crossVars, retired>>
vars         == <<objectVars, touchedFree, colourVars, progressVars>>

Init ==
    /\ HeapInit /\ CrossSetInit
    /\ touchedFree = FALSE
    /\ phase = [c \in Collector |-> "idle"]
    /\ marked = [c \in Collector |-> {}] /\ grey = [c \in Collector |-> {}]
    /\ scanning = [c \in Collector |-> Null] /\ nextField = [c \in Collector |-> 0]
    /\ hold = [b \in Block |-> 0]
    /\ walkAt = [c \in Collector |-> Null] /\ sweepAt = [c \in Collector |-> Null]
    /\ crossAt = [c \in Collector |-> 0]
    /\ retired = {}

Marking(c) == phase[c] = "marking"
InUse      == allocated \ retired

\* Unmarked, and awaiting the sweep.
Condemned(b) == sweepAt[Home[b]] \in 1..b /\ b \notin marked[Home[b]]

\* The blocks of `refs` whose mark c reads when the collectors `cs` are told of
\* them.  A reference out of scope is told by the page table, and not followed.
Tested(c, cs, refs) == IF c \in cs /\ Marking(c) THEN refs \cap Scope[c] ELSE {}
TestedByAny(cs, refs) == UNION {Tested(c, cs, refs) : c \in cs}

\* Those of `cs` that are marking shade `refs`.  Each c then clears Cleared(c).
ShadeAndClear(cs, refs, Cleared(_)) ==
    /\ marked' = [c \in Collector |-> (marked[c] \cup Tested(c, cs, refs)) \ Cleared(c)]
    /\ grey' = [c \in Collector |-> grey[c] \cup (Tested(c, cs, refs) \ marked[c])]

Shade(cs, refs) == ShadeAndClear(cs, refs, LAMBDA c : {})

\* Collectors read the fields of dead objects, whose referents may be gone.
Checked(refs) == IF On("dangling-check") THEN refs \cap InUse ELSE refs

-----------------------------------------------------------------------------
(* The mutator.  It may enter any heaplet, so it may allocate any block.   *)

\* 3.5.  A heaplet's sweep clears the marks, so behind it black is unmarked.
BornMarked(c, b) ==
    /\ b \in Scope[c]
    /\ \/ Marking(c) /\ On("allocate-black")
       \/ phase[c] = "sweeping" /\ (c = Cycle \/ b >= sweepAt[c])

Allocate(t, s, b) ==
    /\ MutatorsMayRun /\ PlainAllocate(t, s, b)
    /\ marked' = [c \in Collector |->
                    IF BornMarked(c, b) THEN marked[c] \cup {b} ELSE marked[c] \ {b}]
    /\ crossBit' = crossBit \ {b}
    /\ UNCHANGED <<entryVars, monitor, token, retired, touchedFree, grey, progressVars>>

Load(t, s, n, f) ==
    /\ MutatorsMayRun /\ PlainLoad(t, s, n, f)
    /\ Touch({n})
    /\ UNCHANGED <<crossVars, retired, colourVars, progressVars>>

\* Figure 8.
Store(t, n, f, v) ==
    /\ MutatorsMayRun /\ PlainStore(t, n, f, v)
    /\ LET old  == IF On("write-barrier") THEN {field[n][f]} ELSE {}
           adds == On("cross-barrier") /\ LooksCross(n, v) /\ n \notin crossBit /\ HasRoom
       IN  /\ Shade(Collector, old)
           /\ IF adds THEN AddCross(n) ELSE UNCHANGED crossVars
           /\ TouchOr({n} \cup TestedByAny(Collector, old), adds /\ monitor[n] = "freed")
    /\ UNCHANGED <<retired, progressVars>>

StackOnly == UNCHANGED <<crossVars, retired, touchedFree, colourVars, progressVars>>

Copy(t, s, from) == MutatorsMayRun /\ PlainCopy(t, s, from) /\ StackOnly
Drop(t, s)       == MutatorsMayRun /\ PlainDrop(t, s) /\ StackOnly

-----------------------------------------------------------------------------
(* Marking, in the order of 3.3: stacks, descendants, the cross set, trace. *)

\* Only the stack scan is atomic.  The static fields are queued like an object.
BeginMarking(c) ==
    /\ phase[c] = "idle" /\ MayRun(c)
    /\ phase' = [phase EXCEPT ![c] = "marking"]
    /\ LET roots   == OnStacks \cap Scope[c]
           statics == IF c \in {Root, Cycle} /\ GlobalRoots > 0 THEN {Globals} ELSE {}
       IN  /\ marked' = [marked EXCEPT ![c] = @ \cup roots]
           /\ grey' = [grey EXCEPT ![c] = (roots \ marked[c]) \cup statics]
           /\ Touch(roots)
    /\ walkAt' = [walkAt EXCEPT ![c] = After(0, Below[c])]
    /\ crossAt' = [crossAt EXCEPT ![c] = IF c \in {Root, Cycle} THEN 0 ELSE PositionAfter(0)]
    /\ UNCHANGED <<objectVars, scanVars, sweepAt>>

Between(c)  == Marking(c) /\ scanning[c] = Null /\ MayRun(c)
Walking(c)  == Between(c) /\ walkAt[c] # Null
Crossing(c) == Between(c) /\ walkAt[c] = Null /\ crossAt[c] # 0
Tracing(c)  == Between(c) /\ walkAt[c] = Null /\ crossAt[c] = 0

\* A scan holds the object's page from start to end (3.2).
Open(c, n) ==
    /\ scanning' = [scanning EXCEPT ![c] = n]
    /\ nextField' = [nextField EXCEPT ![c] = 1]
    /\ hold' = IF n = Globals THEN hold ELSE [hold EXCEPT ![PageOf[n]] = @ + 1]

Close(c) ==
    /\ scanning' = [scanning EXCEPT ![c] = Null]
    /\ nextField' = [nextField EXCEPT ![c] = 0]
    /\ hold' = IF scanning[c] = Globals THEN hold
               ELSE [hold EXCEPT ![PageOf[scanning[c]]] = @ - 1]

ScanField(c) ==
    /\ scanning[c] # Null /\ MayRun(c)
    /\ LET found == Checked({field[scanning[c]][nextField[c]]})
       IN  Shade({c}, found) /\ Touch({scanning[c]} \cup (found \cap Scope[c]))
    /\ IF nextField[c] + 1 \in FieldsOf(scanning[c])
       THEN nextField' = [nextField EXCEPT ![c] = @ + 1] /\ UNCHANGED <<scanning, hold>>
       ELSE Close(c)
    /\ UNCHANGED <<objectVars, phase, cursorVars>>

\* 3.2 passes over what is not in use, and 3.3 also over what is condemned.
PassedOver(b) ==
    \/ On("in-use-check") /\ b \notin InUse
    \/ DescendantScan = "not-condemned" /\ b \in allocated /\ Condemned(b)

WalkOn(h) ==
    /\ walkAt' = [walkAt EXCEPT ![h] = After(@, Below[h])]
    /\ UNCHANGED <<objectVars, touchedFree, colourVars, phase, crossAt, sweepAt>>

PickDescendant(h) == Walking(h) /\ ~PassedOver(walkAt[h]) /\ Open(h, walkAt[h]) /\ WalkOn(h)
SkipDescendant(h) == Walking(h) /\ PassedOver(walkAt[h]) /\ UNCHANGED scanVars /\ WalkOn(h)

\* The trace and the walk cover the heaplet's own objects and its descendants'.
IsOutside(n, h) == n # Null /\ n \notin Scope[h] \cup Below[h]

CrossOn(h) ==
    /\ crossAt' = [crossAt EXCEPT ![h] = PositionAfter(@)]
    /\ UNCHANGED <<objectVars, touchedFree, colourVars, phase, walkAt, sweepAt>>

\* No test for use here: a deletion takes its object off the cross set (3.2).
PickCross(h) ==
    /\ Crossing(h) /\ IsOutside(EntryAt(crossAt[h]), h)
    /\ Open(h, EntryAt(crossAt[h])) /\ CrossOn(h)

SkipCross(h) ==
    /\ Crossing(h) /\ ~IsOutside(EntryAt(crossAt[h]), h)
    /\ UNCHANGED scanVars /\ CrossOn(h)

\* An object can be deleted while it is on the cycle collector's list (3.2).  If
\* its block has been reallocated since, the new object is scanned in its place.
IsGone(c, n) == c = Cycle /\ On("dequeue-check") /\ n \in Block \ InUse

Dequeue(c, n) ==
    /\ grey' = [grey EXCEPT ![c] = @ \ {n}]
    /\ UNCHANGED <<objectVars, touchedFree, marked, phase, cursorVars>>

PickGrey(c, n) == n \in grey[c] /\ Tracing(c) /\ ~IsGone(c, n) /\ Open(c, n) /\ Dequeue(c, n)
SkipGrey(c, n) == n \in grey[c] /\ Tracing(c) /\ IsGone(c, n) /\ UNCHANGED scanVars /\ Dequeue(c, n)

OutOfWork(c) == Tracing(c) /\ grey[c] = {}
=============================================================================
