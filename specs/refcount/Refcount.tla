------------------------------ MODULE Refcount ------------------------------
(***************************************************************************)
(* Reference counting with deferred freeing (Kaur, Garbage Collection in   *)
(* Real Time Systems, 2009, section 2.2), small sticky counts, and a       *)
(* backup trace for what counts cannot free (chapter 8).                   *)
(*                                                                         *)
(* Blocks have one size, so freeing one is a bounded step.  A large object *)
(* is several blocks that refer to each other (3.5), which the most        *)
(* general mutator covers.                                                 *)
(***************************************************************************)
EXTENDS Snapshot, Mutator, FiniteSets, TLC

CONSTANTS
    CountLimit, \* the count at which it sticks
    SweepWidth  \* the bits of the bitmap that the sweep takes at once

VARIABLES
    count,      \* count[b]: the references to b, on stacks too
    toBeFreed,  \* the objects whose count has fallen to 0
    releaseAt   \* the next block that the backup's first pass visits, or Null

countVars == <<count, toBeFreed>>
vars      == <<snapshotVars, countVars, releaseAt>>

Init == MS!Init /\ count = [b \in Block |-> 0] /\ toBeFreed = {} /\ releaseAt = Null

Up(c)      == IF c < CountLimit THEN c + 1 ELSE c
Down(c, k) == IF c = CountLimit /\ On("sticky-counts") THEN c ELSE IF c > k THEN c - k ELSE 0

\* A variable that held `old` gets `new`.  They may be the same.
Replace(old, new) ==
    LET Raised(b) == IF b = new THEN Up(count[b]) ELSE count[b]
    IN  /\ count' = [b \in Block |-> IF b = old THEN Down(Raised(b), 1) ELSE Raised(b)]
        /\ toBeFreed' = toBeFreed \cup {b \in {old} \cap Block : count'[b] = 0}
        /\ UNCHANGED releaseAt

Allocate(t, s, b) == MS!Allocate(t, s, b) /\ Replace(stack[t][s], b)
Load(t, s, n, f)  == MS!Load(t, s, n, f) /\ Replace(stack[t][s], field[n][f])
Store(t, n, f, v) == MS!Store(t, n, f, v) /\ Replace(field[n][f], v)
Copy(t, s, from)  == MS!Copy(t, s, from) /\ Replace(stack[t][s], stack[t][from])
Drop(t, s)        == MS!Drop(t, s) /\ Replace(stack[t][s], Null)

-----------------------------------------------------------------------------
References(n, b) == Cardinality({f \in FieldsOf(n) : field[n][f] = b})

\* The references of `holders` (one object or none) no longer count, and the blocks `gone` are freed.
LetGo(holders, gone) ==
    LET Lost(b) == IF holders = {} THEN 0 ELSE References(Least(holders), b)
    IN  /\ count' = [b \in Block |-> IF b \in gone THEN 0 ELSE Down(count[b], Lost(b))]
        /\ toBeFreed' = (toBeFreed \cup {b \in Block : Lost(b) > 0 /\ count'[b] = 0}) \ gone

\* The list waits during a backup cycle, which may have its objects on the work list.
FreeUncounted(b) ==
    /\ b \in toBeFreed /\ (On("hold-list") => phase = "idle")
    /\ LetGo({b}, {b}) /\ Release(b) /\ Touch({b})
    /\ marked' = marked \ {b} /\ UNCHANGED <<grey, progressVars, releaseAt>>

\* Before the sweep frees anything, the dead let go of what they refer to.
ReleaseDead ==
    /\ releaseAt # Null
    /\ LetGo({releaseAt} \cap (allocated \ marked), {})
    /\ releaseAt' = After(releaseAt, Block) /\ UNCHANGED snapshotVars

Uncounted == UNCHANGED <<countVars, releaseAt>>

BeginMarking  == On("backup-trace") /\ MS!BeginMarking /\ Uncounted
PickGrey(n)   == MS!PickGrey(n) /\ Uncounted
ScanField     == MS!ScanField /\ Uncounted
FinishMarking == MS!FinishMarking /\ releaseAt' = (IF On("release-dead") THEN 1 ELSE Null) /\ UNCHANGED countVars

\* Chapter 8: the marks are a bitmap, and one operation on a word of it finds the dead.
SweepWord ==
    /\ releaseAt = Null /\ sweepAt # Null
    /\ LET word == Block \cap (sweepAt..(sweepAt + SweepWidth - 1))
           dead == (word \cap allocated) \ marked
       IN  /\ allocated' = allocated \ dead /\ marked' = marked \ word /\ LetGo({}, dead)
           /\ field' = [n \in Node |-> IF n \in dead THEN Blank(n) ELSE field[n]]
    /\ IF sweepAt + SweepWidth \in Block
       THEN phase' = phase /\ sweepAt' = sweepAt + SweepWidth
       ELSE phase' = "idle" /\ sweepAt' = Null
    /\ UNCHANGED <<stack, touchedFree, grey, scanning, nextField, unscanned, releaseAt>>

MutatorStep ==
    \E t \in Thread :
        \/ \E s \in Slot, b \in Block : Allocate(t, s, b)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

TracerStep ==
    BeginMarking \/ ScanField \/ FinishMarking \/ SweepWord \/ \E n \in Node : PickGrey(n)

ReclaimerStep == ReleaseDead \/ \E b \in Block : FreeUncounted(b)

Spec ==
    /\ Init /\ [][MutatorStep \/ TracerStep \/ ReclaimerStep]_vars
    /\ WF_vars(TracerStep) /\ WF_vars(ReclaimerStep)

-----------------------------------------------------------------------------
TypeOK == MS!TypeOK /\ count \in [Block -> 0..CountLimit] /\ toBeFreed \subseteq Block /\ releaseAt \in Ref

Released(b) == sweepAt \in 1..b /\ b \notin marked /\ (releaseAt = Null \/ b < releaseAt)

\* A count is stuck, or is the number of references.
CountsExact ==
    LET holders == {b \in allocated : ~Released(b)} \cup {Globals}
    IN  \A b \in allocated :
           \/ count[b] = CountLimit
           \/ count[b] = Cardinality({p \in Thread \X Slot : stack[p[1]][p[2]] = b})
                         + Cardinality({p \in holders \X AnyField : p[2] \in FieldsOf(p[1]) /\ At(p) = b})

CycleTerminates == []<>(phase = "idle")

Abstract == INSTANCE AbstractCollector
RefinesAbstractCollector == Abstract!Spec

\* The protocol that is proved for any size.  A place is <<0, thread, slot>> or <<node, 0, field>>.
\* TLCEval keeps TLC from applying EXCEPT to a function that it has not evaluated.
Places == ({0} \X Thread \X Slot) \cup UNION {{n} \X {0} \X FieldsOf(n) : n \in Node}

Proved == INSTANCE CountingProtocol WITH
    Place <- Places, Owner <- [p \in Places |-> IF p[1] \in Block THEN p[1] ELSE Null], Limit <- CountLimit,
    holds <- TLCEval([p \in Places |-> IF p[1] = 0 THEN stack[p[2]][p[3]]
                                       ELSE IF p[1] \in Block /\ Released(p[1]) THEN Null ELSE field[p[1]][p[3]]]),
    count <- [r \in Ref |-> IF r = Null THEN 0 ELSE count[r]],
    OnStack <- {0} \X Thread \X Slot,
    marking <- MS!Marking, marked <- IF MS!Marking THEN marked \cup {Null} ELSE {},
    pending <- {p \in Places : p[1] # 0 /\ MS!WillScan(p[1], p[3])}, doomed <- {b \in allocated \ marked : sweepAt \in 1..b},
    unreleased <- {b \in allocated \ marked : releaseAt \in 1..b}

RefinesProvedProtocol == Proved!Spec
=============================================================================
