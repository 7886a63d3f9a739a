-------------------------- MODULE OnTheFlyProtocol --------------------------
(***************************************************************************)
(* Mark-sweep that never stops the world, under sequential consistency,    *)
(* for any number of objects and mutators.  The theorem in proofs/tla is   *)
(* about this module, and OnTheFly refines it.  It keeps to the fragment   *)
(* that `gcverify prove` translates.                                       *)
(*                                                                         *)
(* A step makes one shared access.  Each mutator answers a handshake at    *)
(* its own time, between two of its operations.  The collector is one of   *)
(* the threads, with an empty stack, and marks as the barriers do.         *)
(***************************************************************************)
EXTENDS ObjectGraph

CONSTANT Collector

\* So an object on a list always has a field to scan, if only one that stays null.
ASSUME Collector \in Thread /\ \A b \in Ref \ {Null, Globals} : Layout[b] # {}

VARIABLES
    header,         \* header[b]: "free", "raw" until its first mark, or the mark "even" or "odd"
    sense,          \* the mark that means black
    newSense,       \* the mark of a new object
    active,         \* whether the barriers mark
    stage,          \* the last handshake that has begun, or what the collector does after it
    asked,          \* the mutators that have yet to answer it
    list,           \* list[t]: what a mutator has marked, and not yet handed over
    pending,        \* pending[n]: the fields that the collector has been given to scan
    unswept, condemned,
    \* Each thread's locals.
    routine,        \* "none", "allocate", "initialise", "store" or "answer"
    object, place, value,   \* the new object; or the holder, the field and the value of a store
    owed,           \* owed[t]: the references that it has yet to mark
    target, access, \* the one that it is marking, and what it reads or swaps next
    black, found    \* the sense and the header that it has read

heapVars    == <<header, field, stack>>
controlVars == <<sense, newSense, active, stage, asked>>
workVars    == <<list, pending>>
sweepVars   == <<unswept, condemned>>
routineVars == <<routine, object, place, value>>
markVars    == <<owed, target, access, black, found>>
vars        == <<heapVars, controlVars, workVars, sweepVars, routineVars, markVars>>

Typed ==
    /\ header \in [Ref -> {"free", "raw", "even", "odd"}]
    /\ field \in [Ref -> [Field -> Ref]] /\ stack \in [Thread -> [Slot -> Ref]]
    /\ sense \in {"even", "odd"} /\ newSense \in {"even", "odd"} /\ active \in BOOLEAN /\ asked \subseteq Thread
    /\ stage \in {"resting", "idle", "flipped", "starting", "blackening", "tracing", "gathering", "sweeping"}
    /\ list \in [Thread -> SUBSET Ref] /\ pending \in [Ref -> SUBSET Field] /\ unswept \subseteq Ref /\ condemned \in Ref
    /\ routine \in [Thread -> {"none", "allocate", "initialise", "store", "answer"}]
    /\ object \in [Thread -> Ref] /\ place \in [Thread -> SUBSET Field] /\ value \in [Thread -> Ref]
    /\ owed \in [Thread -> SUBSET Ref] /\ target \in [Thread -> Ref] /\ access \in [Thread -> {"none", "header", "phase", "swap"}]
    /\ black \in [Thread -> {"none", "even", "odd"}] /\ found \in [Thread -> {"none", "free", "raw", "even", "odd"}]

Mutator     == Thread \ {Collector}
Block       == Ref \ {Null, Globals}
Other(mark) == IF mark = "even" THEN "odd" ELSE "even"
Each(x)     == [t \in Thread |-> x]

Init ==
    /\ header = [b \in Ref |-> "free"] /\ EmptyGraph /\ sense = "even" /\ newSense = "even" /\ active = FALSE
    /\ stage = "resting" /\ asked = {} /\ list = Each({}) /\ pending = NoFields /\ unswept = {} /\ condemned = Null
    /\ routine = Each("none") /\ object = Each(Null) /\ place = Each({}) /\ value = Each(Null)
    /\ owed = Each({}) /\ target = Each(Null) /\ access = Each("none") /\ black = Each("none") /\ found = Each("none")

-----------------------------------------------------------------------------
(* To mark a reference: read the sense, the header and the phase, and swap. *)

Marks(t, r, next, mark, seen) ==
    /\ target' = [target EXCEPT ![t] = r] /\ access' = [access EXCEPT ![t] = next]
    /\ black' = [black EXCEPT ![t] = mark] /\ found' = [found EXCEPT ![t] = seen]

EndsMark(t) == Marks(t, Null, "none", "none", "none")
HasMarked(t) == owed[t] = {} /\ target[t] = Null
Aside       == UNCHANGED <<field, stack, controlVars, sweepVars, routineVars>>

\* A reference that is owed twice is marked twice.
ReadSense(t, r) ==
    /\ target[t] = Null /\ r \in owed[t] /\ Marks(t, r, "header", sense, "none")
    /\ owed' = [owed EXCEPT ![t] = owed[t] \ {r}] \/ owed' = owed
    /\ Aside /\ UNCHANGED <<header, workVars>>

\* Only the collector writes the phase, so it need not read that.
ReadHeader(t) ==
    /\ access[t] = "header" /\ Aside /\ UNCHANGED <<header, workVars, owed>>
    /\ IF header[target[t]] = black[t] THEN EndsMark(t)
       ELSE Marks(t, target[t], IF t = Collector THEN "swap" ELSE "phase", black[t], header[target[t]])

ReadPhase(t) ==
    /\ access[t] = "phase" /\ Aside /\ UNCHANGED <<header, workVars, owed>>
    /\ IF active THEN Marks(t, target[t], "swap", black[t], found[t]) ELSE EndsMark(t)

Enqueue(refs) == pending' = [n \in Ref |-> IF n \in refs THEN Layout[n] ELSE pending[n]]

SwapHeader(t) ==
    /\ access[t] = "swap" /\ EndsMark(t) /\ Aside /\ UNCHANGED owed
    /\ IF header[target[t]] # found[t] THEN UNCHANGED <<header, workVars>>
       ELSE /\ header' = [header EXCEPT ![target[t]] = black[t]]
            /\ IF t = Collector THEN Enqueue({target[t]}) /\ UNCHANGED list
               ELSE list' = [list EXCEPT ![t] = list[t] \cup {target[t]}] /\ UNCHANGED pending

-----------------------------------------------------------------------------
(* The mutators.                                                            *)

IsReady(t) == t \in Mutator /\ routine[t] = "none"

Enters(t, next, n, fields, v) ==
    /\ routine' = [routine EXCEPT ![t] = next] /\ object' = [object EXCEPT ![t] = n]
    /\ place' = [place EXCEPT ![t] = fields] /\ value' = [value EXCEPT ![t] = v]

Returns(t)    == Enters(t, "none", Null, {}, Null)
Owes(t, refs) == owed' = [owed EXCEPT ![t] = refs \ {Null}] /\ UNCHANGED <<target, access, black, found>>
InProgram     == UNCHANGED <<controlVars, workVars, sweepVars>>

\* A copy, a drop or a load.
SetSlot(t, s, r) ==
    /\ IsReady(t) /\ Put(t, s, r) /\ (CanStore(t, r) \/ \E n \in Ref, f \in Field : CanAccess(t, n, f) /\ field[n][f] = r)
    /\ InProgram /\ UNCHANGED <<header, field, routineVars, markVars>>

Claim(t, b) ==
    /\ IsReady(t) /\ b \in Block /\ header[b] = "free" /\ header' = [header EXCEPT ![b] = "raw"]
    /\ Enters(t, "allocate", b, {}, Null) /\ InProgram /\ UNCHANGED <<field, stack, markVars>>

ReadNewSense(t) ==
    /\ routine[t] = "allocate" /\ Enters(t, "initialise", object[t], {}, Null) /\ Marks(t, Null, "none", newSense, "none")
    /\ InProgram /\ UNCHANGED <<heapVars, owed>>

Initialise(t, s) ==
    /\ routine[t] = "initialise" /\ header' = [header EXCEPT ![object[t]] = black[t]] /\ Put(t, s, object[t])
    /\ Returns(t) /\ EndsMark(t) /\ InProgram /\ UNCHANGED <<field, owed>>

\* The deletion barrier and the insertion barrier.  Others may write the field before this store does.
BeginStore(t, n, f, v) ==
    /\ IsReady(t) /\ CanAccess(t, n, f) /\ CanStore(t, v) /\ Enters(t, "store", n, {f}, v) /\ Owes(t, {field[n][f], v})
    /\ InProgram /\ UNCHANGED heapVars

EndStore(t, f) ==
    /\ routine[t] = "store" /\ f \in place[t] /\ HasMarked(t) /\ field' = [field EXCEPT ![object[t]][f] = value[t]]
    /\ Returns(t) /\ InProgram /\ UNCHANGED <<header, stack, markVars>>

BeginAnswer(t) ==
    /\ IsReady(t) /\ t \in asked /\ Enters(t, "answer", Null, {}, Null) /\ Owes(t, IF stage = "tracing" THEN Held(t) ELSE {})
    /\ InProgram /\ UNCHANGED heapVars

EndAnswer(t) ==
    /\ routine[t] = "answer" /\ HasMarked(t) /\ Returns(t) /\ asked' = asked \ {t}
    /\ IF stage \in {"tracing", "gathering"} THEN Enqueue(list[t]) /\ list' = [list EXCEPT ![t] = {}] ELSE UNCHANGED workVars
    /\ UNCHANGED <<heapVars, sense, newSense, active, stage, sweepVars, markVars>>

-----------------------------------------------------------------------------
(* The collector.  It goes on to a stage only when all have answered.       *)

Passes(from, to, waitsFor) ==
    /\ stage = from /\ asked = {} /\ target[Collector] = Null /\ stage' = to /\ asked' = waitsFor
    /\ UNCHANGED <<heapVars, list, routineVars, markVars>>

Handshake(from, to) == Passes(from, to, Mutator) /\ UNCHANGED sweepVars

BeginCycle   == Handshake("resting", "idle") /\ UNCHANGED <<sense, newSense, active, pending>>
Flip         == Handshake("idle", "flipped") /\ sense' = Other(sense) /\ UNCHANGED <<newSense, active, pending>>
Activate     == Handshake("flipped", "starting") /\ active' = TRUE /\ UNCHANGED <<sense, newSense, pending>>
BlackenNew   == Handshake("starting", "blackening") /\ newSense' = sense /\ UNCHANGED <<sense, active, pending>>
AskForRoots  == Handshake("blackening", "tracing") /\ Enqueue({Globals}) /\ UNCHANGED <<sense, newSense, active>>
AskForWork   == Handshake("tracing", "gathering") /\ UNCHANGED <<sense, newSense, active, pending>>
TraceAgain   == Passes("gathering", "tracing", {}) /\ UNCHANGED <<sense, newSense, active, pending, sweepVars>>

ScanField(n, f) ==
    /\ stage = "tracing" /\ f \in pending[n] /\ target[Collector] = Null /\ pending' = [pending EXCEPT ![n] = pending[n] \ {f}]
    /\ IF field[n][f] = Null THEN EndsMark(Collector) ELSE Marks(Collector, field[n][f], "header", sense, "none")
    /\ Aside /\ UNCHANGED <<header, list, owed>>

\* A whole round of answers has brought no work.
FinishMarking ==
    /\ Passes("gathering", "sweeping", {}) /\ pending = NoFields /\ unswept' = Block
    /\ UNCHANGED <<sense, newSense, active, pending, condemned>>

Sweeps == stage = "sweeping" /\ UNCHANGED <<stack, controlVars, workVars, routineVars, markVars>>

SweepBlock(b) ==
    /\ Sweeps /\ condemned = Null /\ b \in unswept /\ unswept' = unswept \ {b} /\ UNCHANGED <<header, field>>
    /\ condemned' = IF header[b] = Other(sense) THEN b ELSE Null

Free ==
    /\ Sweeps /\ condemned # Null /\ condemned' = Null /\ UNCHANGED unswept
    /\ header' = [header EXCEPT ![condemned] = "free"] /\ field' = [field EXCEPT ![condemned] = Blank]

EndCycle ==
    /\ Passes("sweeping", "resting", {}) /\ unswept = {} /\ condemned = Null /\ active' = FALSE
    /\ UNCHANGED <<sense, newSense, pending, sweepVars>>

Next ==
    \/ \E t \in Thread :
          \/ ReadHeader(t) \/ ReadPhase(t) \/ SwapHeader(t) \/ ReadNewSense(t) \/ BeginAnswer(t) \/ EndAnswer(t)
          \/ \E s \in Slot : Initialise(t, s)
          \/ \E f \in Field : EndStore(t, f)
          \/ \E r \in Ref :
                \/ ReadSense(t, r) \/ Claim(t, r)
                \/ \E s \in Slot : SetSlot(t, s, r)
                \/ \E n \in Ref, f \in Field : BeginStore(t, n, f, r)
    \/ BeginCycle \/ Flip \/ Activate \/ BlackenNew \/ AskForRoots \/ AskForWork \/ TraceAgain \/ FinishMarking \/ Free \/ EndCycle
    \/ \E n \in Ref : SweepBlock(n) \/ \E f \in Field : ScanField(n, f)

Spec == Typed /\ Init /\ [][Next /\ Typed']_vars
=============================================================================
