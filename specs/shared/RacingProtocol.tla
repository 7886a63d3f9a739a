--------------------------- MODULE RacingProtocol ---------------------------
(***************************************************************************)
(* Heaplets with a processor for each thread, under sequential             *)
(* consistency, for any tree and any number of objects and mutators.  The  *)
(* theorem in proofs/tla is about this module, and RacingHeaplets refines  *)
(* it.  It keeps to the fragment that `gcverify prove` translates.         *)
(*                                                                         *)
(* A step makes one shared access.  A loop that retries a compare-and-swap *)
(* is one step, at the access that ends it.  A heaplet goes by the thread  *)
(* that collects it, whose stack is empty.                                 *)
(***************************************************************************)
EXTENDS ObjectGraph, Naturals, FiniteSets

CONSTANTS
    Collector,
    Home,           \* Home[b]: the collector of its heaplet
    Walks           \* Walks[h]: the heaplets whose objects h scans, which are its descendants

ASSUME /\ IsFiniteSet(Thread) /\ Collector \subseteq Thread /\ Walks \in [Thread -> SUBSET Thread]
       /\ Home \in [Ref -> Thread] /\ \A b \in Ref : Home[b] \in Collector

VARIABLES
    colour,         \* colour[b]: "free", "raw" until its first mark, "even", "odd", "grey" or "retired"
    cross,          \* the blocks that have the cross bit
    holds,          \* holds[b]: its hold count
    sense, marking, \* sense[h]: the mark that means black; and the collectors that are marking
    mailbox,        \* mailbox[t]: "run", "stop" or "parked"
    touchedFree,
    \* Each collector's locals.
    taken, stopped, \* the mailboxes that it has set to "stop", and has since seen "parked"
    unscanned,      \* unscanned[h][t]: the slots that it has yet to read
    unwalked,       \* the blocks of other heaplets that it has yet to test
    held,           \* the block to whose hold count it has added
    pending,        \* pending[h][n]: the fields that it is about to read
    clean,          \* its blocks that this pass has found not grey, if it has found no grey one
    victim, freeing,\* the object that it is deleting, and the block that it has found not held
    \* Each mutator's.
    routine,        \* "none", "allocate", "initialise", "store", "cross" or "park"
    object, place, value,   \* the new object; or the holder, the field and the value of a store
    \* Both's.
    target, mark    \* what it is shading; and the white that it has read for that, or a new object's black

heapVars    == <<colour, cross, field, stack>>
epochVars   == <<sense, marking>>
pauseVars   == <<mailbox, taken, stopped>>
rootVars    == <<unscanned, unwalked>>
holdVars    == <<holds, held>>
sweepVars   == <<victim, freeing>>
routineVars == <<routine, object, place, value>>
shadeVars   == <<target, mark>>
vars        == <<heapVars, epochVars, pauseVars, rootVars, holdVars, pending, clean, sweepVars, routineVars, shadeVars, touchedFree>>

Typed ==
    /\ colour \in [Ref -> {"free", "raw", "even", "odd", "grey", "retired"}] /\ cross \subseteq Ref /\ holds \in [Ref -> Nat]
    /\ field \in [Ref -> [Field -> Ref]] /\ stack \in [Thread -> [Slot -> Ref]] /\ touchedFree \in BOOLEAN
    /\ sense \in [Thread -> {"even", "odd"}] /\ marking \subseteq Thread /\ mailbox \in [Thread -> {"run", "stop", "parked"}]
    /\ taken \in [Thread -> SUBSET Thread] /\ stopped \in [Thread -> SUBSET Thread]
    /\ unscanned \in [Thread -> [Thread -> SUBSET Slot]] /\ unwalked \in [Thread -> SUBSET Ref] /\ held \in [Thread -> Ref]
    /\ pending \in [Thread -> [Ref -> SUBSET Field]] /\ clean \in [Thread -> SUBSET Ref]
    /\ victim \in [Thread -> Ref] /\ freeing \in [Thread -> Ref]
    /\ routine \in [Thread -> {"none", "allocate", "initialise", "store", "cross", "park"}]
    /\ object \in [Thread -> Ref] /\ place \in [Thread -> SUBSET Field] /\ value \in [Thread -> Ref]
    /\ target \in [Thread -> Ref] /\ mark \in [Thread -> {"none", "even", "odd"}]

Mutator  == Thread \ Collector
Block    == Ref \ {Null, Globals}
Own(h)   == {b \in Block : Home[b] = h}
White(h) == IF sense[h] = "even" THEN "odd" ELSE "even"
Each(x)  == [t \in Thread |-> x]

\* Every collector scans the globals.
IsCross(n, v) == n # Globals /\ v # Null /\ Home[v] # Home[n] /\ Home[n] \notin Walks[Home[v]]
IsRoot(h, b)  == colour[b] \notin {"free", "retired"} /\ (Home[b] \in Walks[h] \/ b \in cross)

Init ==
    /\ colour = [b \in Ref |-> "free"] /\ cross = {} /\ holds = [b \in Ref |-> 0] /\ EmptyGraph /\ touchedFree = FALSE
    /\ sense = Each("even") /\ marking = {} /\ mailbox = Each("run") /\ taken = Each({}) /\ stopped = Each({})
    /\ unscanned = Each(Each({})) /\ unwalked = Each({}) /\ held = Each(Null) /\ pending = Each(NoFields) /\ clean = Each({})
    /\ victim = Each(Null) /\ freeing = Each(Null) /\ routine = Each("none")
    /\ object = Each(Null) /\ place = Each({}) /\ value = Each(Null) /\ target = Each(Null) /\ mark = Each("none")

\* The step reads or writes a field of n, or writes its header.  Any header may be read.
Touch(n) == touchedFree' = (touchedFree \/ (n \in Block /\ colour[n] = "free"))

Paint(b, c)      == colour' = [colour EXCEPT ![b] = c]
Shades(t, r, c)  == target' = [target EXCEPT ![t] = r] /\ mark' = [mark EXCEPT ![t] = c]
NoCollectorVars  == UNCHANGED <<epochVars, taken, stopped, rootVars, holdVars, pending, clean, sweepVars>>

-----------------------------------------------------------------------------
(* To shade: read the epoch of the referent's heaplet, and turn white grey. *)

ReadEpoch(t) ==
    /\ target[t] # Null /\ mark[t] = "none" /\ NoCollectorVars /\ UNCHANGED <<heapVars, mailbox, routineVars, touchedFree>>
    /\ IF Home[target[t]] \in marking THEN Shades(t, target[t], White(Home[target[t]])) ELSE Shades(t, Null, "none")

\* The block may have been freed since, and the heaplet may be in another cycle.
TurnGrey(t) ==
    /\ target[t] # Null /\ mark[t] # "none" /\ Shades(t, Null, "none")
    /\ IF colour[target[t]] = mark[t] THEN Paint(target[t], "grey") /\ Touch(target[t]) ELSE UNCHANGED <<colour, touchedFree>>
    /\ NoCollectorVars /\ UNCHANGED <<cross, field, stack, mailbox, routineVars>>

-----------------------------------------------------------------------------
(* The mutators.                                                            *)

IsReady(t) == t \in Mutator /\ routine[t] = "none" /\ mailbox[t] # "parked"

Enters(t, next, n, fields, v) ==
    /\ routine' = [routine EXCEPT ![t] = next] /\ object' = [object EXCEPT ![t] = n]
    /\ place' = [place EXCEPT ![t] = fields] /\ value' = [value EXCEPT ![t] = v]

Returns(t) == Enters(t, "none", Null, {}, Null)
InProgram  == NoCollectorVars /\ UNCHANGED mailbox

\* A copy, a drop or a load.
SetSlot(t, s, r) ==
    /\ IsReady(t) /\ Put(t, s, r) /\ InProgram /\ UNCHANGED <<colour, cross, field, routineVars, shadeVars>>
    /\ \/ CanStore(t, r) /\ UNCHANGED touchedFree
       \/ \E n \in Ref, f \in Field : CanAccess(t, n, f) /\ field[n][f] = r /\ Touch(n)

Claim(t, b) ==
    /\ IsReady(t) /\ b \in Block /\ colour[b] = "free" /\ Paint(b, "raw") /\ Enters(t, "allocate", b, {}, Null)
    /\ InProgram /\ UNCHANGED <<cross, field, stack, shadeVars, touchedFree>>

ReadSense(t) ==
    /\ routine[t] = "allocate" /\ Enters(t, "initialise", object[t], {}, Null) /\ Shades(t, Null, sense[Home[object[t]]])
    /\ InProgram /\ UNCHANGED <<heapVars, touchedFree>>

Initialise(t, s) ==
    /\ routine[t] = "initialise" /\ Paint(object[t], mark[t]) /\ Put(t, s, object[t]) /\ Touch(object[t])
    /\ Returns(t) /\ Shades(t, Null, "none") /\ InProgram /\ UNCHANGED <<cross, field>>

\* Figure 8.  Others may write the field before this store does.
BeginStore(t, n, f, v) ==
    /\ IsReady(t) /\ CanAccess(t, n, f) /\ CanStore(t, v) /\ Shades(t, field[n][f], "none") /\ Touch(n)
    /\ Enters(t, IF IsCross(n, v) THEN "cross" ELSE "store", n, {f}, v) /\ InProgram /\ UNCHANGED heapVars

SetCross(t) ==
    /\ routine[t] = "cross" /\ routine' = [routine EXCEPT ![t] = "store"] /\ cross' = cross \cup {object[t]} /\ Touch(object[t])
    /\ InProgram /\ UNCHANGED <<colour, field, stack, object, place, value, shadeVars>>

EndStore(t, f) ==
    /\ routine[t] = "store" /\ f \in place[t] /\ target[t] = Null /\ field' = [field EXCEPT ![object[t]][f] = value[t]]
    /\ Returns(t) /\ Touch(object[t]) /\ InProgram /\ UNCHANGED <<colour, cross, stack, shadeVars>>

SeeStop(t) ==
    /\ IsReady(t) /\ mailbox[t] = "stop" /\ Enters(t, "park", Null, {}, Null)
    /\ InProgram /\ UNCHANGED <<heapVars, shadeVars, touchedFree>>

Park(t) ==
    /\ routine[t] = "park" /\ mailbox' = [mailbox EXCEPT ![t] = "parked"] /\ Returns(t)
    /\ NoCollectorVars /\ UNCHANGED <<heapVars, shadeVars, touchedFree>>

-----------------------------------------------------------------------------
(* A collector begins a marking in a pause.                                 *)

Pauses == UNCHANGED <<heapVars, epochVars, rootVars, holdVars, pending, clean, sweepVars, routineVars, shadeVars, touchedFree>>

Stop(h, t) ==
    /\ t \in Mutator /\ mailbox[t] = "run" /\ mailbox' = [mailbox EXCEPT ![t] = "stop"]
    /\ taken' = [taken EXCEPT ![h] = taken[h] \cup {t}] /\ Pauses /\ UNCHANGED stopped

SeeParked(h, t) ==
    /\ t \in taken[h] /\ mailbox[t] = "parked" /\ stopped' = [stopped EXCEPT ![h] = stopped[h] \cup {t}]
    /\ Pauses /\ UNCHANGED <<mailbox, taken>>

Resume(h, t) ==
    /\ t \in stopped[h] /\ unscanned[h][t] = {} /\ mailbox' = [mailbox EXCEPT ![t] = "run"] /\ Pauses
    /\ taken' = [taken EXCEPT ![h] = taken[h] \ {t}] /\ stopped' = [stopped EXCEPT ![h] = stopped[h] \ {t}]

IsBetween(h) == target[h] = Null /\ pending[h] = NoFields /\ victim[h] = Null /\ freeing[h] = Null
Queue(h, n)  == pending' = [pending EXCEPT ![h][n] = Layout[n]]

BeginMarking(h) ==
    /\ h \notin marking /\ stopped[h] = Mutator /\ IsBetween(h)
    /\ marking' = marking \cup {h} /\ sense' = [sense EXCEPT ![h] = White(h)] /\ Queue(h, Globals)
    /\ unscanned' = [unscanned EXCEPT ![h] = [t \in Thread |-> IF t \in Mutator THEN Slot ELSE {}]]
    /\ unwalked' = [unwalked EXCEPT ![h] = Block \ Own(h)]
    /\ UNCHANGED <<heapVars, pauseVars, holdVars, clean, sweepVars, routineVars, shadeVars, touchedFree>>

\* A marking shades the heaplet's own objects, and a deletion those of the others.
Meets(h, r) ==
    /\ target[h] = Null
    /\ IF r = Null \/ (h \in marking) # (Home[r] = h) THEN UNCHANGED shadeVars
       ELSE Shades(h, r, IF h \in marking THEN White(h) ELSE "none")

Reads == UNCHANGED <<heapVars, epochVars, pauseVars, routineVars>>

ScanSlot(h, t, s) ==
    /\ s \in unscanned[h][t] /\ unscanned' = [unscanned EXCEPT ![h][t] = unscanned[h][t] \ {s}] /\ Meets(h, stack[t][s])
    /\ Reads /\ UNCHANGED <<unwalked, holdVars, pending, clean, sweepVars, touchedFree>>

ScanField(h, n, f) ==
    /\ f \in pending[h][n] /\ pending' = [pending EXCEPT ![h][n] = pending[h][n] \ {f}] /\ Meets(h, field[n][f]) /\ Touch(n)
    /\ Reads /\ UNCHANGED <<rootVars, holdVars, clean, sweepVars>>

\* Another heaplet's object is tested, held, and tested again before its scan (3.2).
Walking == Reads /\ UNCHANGED <<unscanned, clean, sweepVars, shadeVars, touchedFree>>
Walked(h, b) == b \in unwalked[h] /\ unwalked' = [unwalked EXCEPT ![h] = unwalked[h] \ {b}] /\ Walking /\ UNCHANGED holdVars

SkipBlock(h, b) == Walked(h, b) /\ ~IsRoot(h, b) /\ UNCHANGED pending
OpenBlock(h, b) == Walked(h, b) /\ IsRoot(h, b) /\ held[h] = b /\ Queue(h, b)

Hold(h, b) ==
    /\ held[h] = Null /\ b \in unwalked[h] /\ held' = [held EXCEPT ![h] = b] /\ holds' = [holds EXCEPT ![b] = holds[b] + 1]
    /\ Walking /\ UNCHANGED <<unwalked, pending>>

LetGo(h) ==
    /\ held[h] # Null /\ pending[h][held[h]] = {} /\ held' = [held EXCEPT ![h] = Null]
    /\ holds' = [holds EXCEPT ![held[h]] = IF holds[held[h]] > 0 THEN holds[held[h]] - 1 ELSE 0]
    /\ Walking /\ UNCHANGED <<unwalked, pending>>

\* It passes over its heaplet until a whole pass finds nothing grey.
IsTracing(h) == h \in marking /\ IsBetween(h) /\ unwalked[h] = {} /\ unscanned[h] = Each({})
Traces       == UNCHANGED <<cross, field, stack, sense, pauseVars, rootVars, holdVars, sweepVars, routineVars, shadeVars>>

PassBlock(h, b) ==
    /\ IsTracing(h) /\ b \in Own(h) /\ colour[b] # "grey" /\ clean' = [clean EXCEPT ![h] = clean[h] \cup {b}]
    /\ Traces /\ UNCHANGED <<colour, marking, pending, touchedFree>>

Blacken(h, b) ==
    /\ IsTracing(h) /\ b \in Own(h) /\ colour[b] = "grey" /\ Paint(b, sense[h]) /\ Touch(b) /\ Queue(h, b)
    /\ clean' = [clean EXCEPT ![h] = {}] /\ Traces /\ UNCHANGED marking

FinishMarking(h) ==
    /\ IsTracing(h) /\ Own(h) \subseteq clean[h] /\ marking' = marking \ {h} /\ clean' = [clean EXCEPT ![h] = {}]
    /\ Traces /\ UNCHANGED <<colour, pending, touchedFree>>

-----------------------------------------------------------------------------
(* A deletion: its barrier, the retiring, the test of the hold count, and   *)
(* the freeing (figure 5).                                                  *)

IsSweeping(h, b) == h \notin marking /\ b \in Own(h) /\ IsBetween(h)
Sweeps           == UNCHANGED <<stack, epochVars, pauseVars, rootVars, holdVars, clean, routineVars, shadeVars>>
Dooms(h, b)      == freeing' = [freeing EXCEPT ![h] = b] /\ Sweeps /\ UNCHANGED <<colour, cross, field, pending, victim, touchedFree>>

BeginDeletion(h, b) ==
    /\ IsSweeping(h, b) /\ colour[b] = White(h) /\ victim' = [victim EXCEPT ![h] = b] /\ Queue(h, b)
    /\ Sweeps /\ UNCHANGED <<colour, cross, field, freeing, touchedFree>>

\* Its swap fails if a barrier has shaded the object meanwhile.
Retire(h) ==
    /\ victim[h] # Null /\ pending[h] = NoFields /\ target[h] = Null /\ victim' = [victim EXCEPT ![h] = Null]
    /\ \/ Paint(victim[h], "retired") /\ cross' = cross \ {victim[h]} /\ Touch(victim[h])
       \/ UNCHANGED <<colour, cross, touchedFree>>
    /\ Sweeps /\ UNCHANGED <<field, pending, freeing>>

TestHolds(h, b) == IsSweeping(h, b) /\ colour[b] = "retired" /\ holds[b] = 0 /\ Dooms(h, b)

\* With one heaplet it is mark-sweep, which needs none of that.
SweepAlone(h, b) == IsSweeping(h, b) /\ Collector = {h} /\ colour[b] = White(h) /\ Dooms(h, b)

Free(h) ==
    /\ freeing[h] # Null /\ Paint(freeing[h], "free") /\ Touch(freeing[h]) /\ freeing' = [freeing EXCEPT ![h] = Null]
    /\ field' = [field EXCEPT ![freeing[h]] = Blank] /\ cross' = cross \ {freeing[h]} /\ Sweeps /\ UNCHANGED <<pending, victim>>

Next ==
    \/ \E t \in Thread :
          \/ ReadEpoch(t) \/ TurnGrey(t) \/ ReadSense(t) \/ SetCross(t) \/ SeeStop(t) \/ Park(t)
          \/ \E s \in Slot : Initialise(t, s)
          \/ \E f \in Field : EndStore(t, f)
          \/ \E r \in Ref : Claim(t, r) \/ (\E s \in Slot : SetSlot(t, s, r)) \/ \E n \in Ref, f \in Field : BeginStore(t, n, f, r)
    \/ \E h \in Collector :
          \/ BeginMarking(h) \/ LetGo(h) \/ FinishMarking(h) \/ Retire(h) \/ Free(h)
          \/ \E t \in Thread : Stop(h, t) \/ SeeParked(h, t) \/ Resume(h, t) \/ \E s \in Slot : ScanSlot(h, t, s)
          \/ \E b \in Ref :
                \/ SkipBlock(h, b) \/ Hold(h, b) \/ OpenBlock(h, b) \/ PassBlock(h, b) \/ Blacken(h, b)
                \/ BeginDeletion(h, b) \/ TestHolds(h, b) \/ SweepAlone(h, b) \/ \E f \in Field : ScanField(h, b, f)

Spec == Typed /\ Init /\ [][Next /\ Typed']_vars
=============================================================================
