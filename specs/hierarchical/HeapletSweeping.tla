--------------------------- MODULE HeapletSweeping ---------------------------
(***************************************************************************)
(* The eager sweep of a heaplet, a block a step, and the cycle collector's *)
(* sweep of the cross set, an entry a step (3.3).  A deletion and its      *)
(* barrier are one step, like a store and its barrier.                     *)
(***************************************************************************)
EXTENDS HeapletMarking

SweepTo(h, b) ==
    /\ sweepAt' = [sweepAt EXCEPT ![h] = b]
    /\ phase' = [phase EXCEPT ![h] = IF b = Null THEN "idle" ELSE "sweeping"]
    /\ UNCHANGED <<scanVars, walkAt, crossAt>>

SweepOn(h) == SweepTo(h, After(sweepAt[h], Scope[h]))

FinishMarking(h) ==
    /\ OutOfWork(h) /\ SweepOn(h)
    /\ UNCHANGED <<objectVars, touchedFree, colourVars>>

Sweeping(c) == phase[c] = "sweeping" /\ MayRun(c)

AtRetired(h) == Sweeping(h) /\ sweepAt[h] \in retired
AtGarbage(h) == Sweeping(h) /\ sweepAt[h] \in InUse \ marked[h]

\* The monitor of a dead object is dead too, and the sweep meets it first (3.4).
FreeMonitor(h) ==
    /\ AtGarbage(h) /\ monitor[sweepAt[h]] = "unpinned"
    /\ monitor' = [monitor EXCEPT ![sweepAt[h]] = "freed"]
    /\ token' = [token EXCEPT ![sweepAt[h]] = 0]
    /\ UNCHANGED <<heapVars, entryVars, crossBit, retired, touchedFree, colourVars, progressVars>>

Deleting(h) == AtGarbage(h) /\ monitor[sweepAt[h]] # "unpinned"
IsHeld(b)   == On("hold-count") /\ hold[PageOf[b]] > 0

(***************************************************************************)
(* Actions (i) and (ii) of a deletion.  Another collector may count on the *)
(* object to lead it to something live (figure 4), so the deletion barrier *)
(* does that collector's scan for it.                                      *)
(***************************************************************************)
Unlink(h, b) ==
    LET others    == Collector \ {h}
        referents == IF On("deletion-barrier") THEN Checked(Children(b)) ELSE {}
        leaves    == On("uncross-on-delete") /\ b \in crossBit
    IN  /\ ShadeAndClear(others, referents, LAMBDA c : {b})
        /\ IF leaves THEN Vacate(PositionOf(b)) ELSE UNCHANGED entryVars
        /\ Forget(b)
        /\ monitor' = [monitor EXCEPT ![b] = "none"]
        /\ TouchOr(TestedByAny(others, referents), leaves /\ monitor[b] = "freed")

\* Figure 5 (a) and (b).
Delete(h) ==
    /\ Deleting(h) /\ ~IsHeld(sweepAt[h])
    /\ Unlink(h, sweepAt[h]) /\ Release(sweepAt[h])
    /\ SweepOn(h) /\ UNCHANGED retired

(***************************************************************************)
(* Figure 5 (c).  The paper tries again in the next cycle, but then the    *)
(* page may be held again, and so for ever.  The repair does all of the    *)
(* deletion now except freeing the block, so that no new scan picks it.    *)
(***************************************************************************)
AbortDeletion(h) ==
    /\ Deleting(h) /\ IsHeld(sweepAt[h]) /\ On("abort-deletion")
    /\ IF On("retire-aborted")
       THEN Unlink(h, sweepAt[h]) /\ retired' = retired \cup {sweepAt[h]}
       ELSE UNCHANGED <<crossVars, retired, touchedFree, colourVars>>
    /\ SweepOn(h) /\ UNCHANGED heapVars

\* Not the hold count, which scans of the page's other objects could keep up.
UnderScan(b) == \E c \in Collector : scanning[c] = b

FreeRetired(h) ==
    /\ AtRetired(h) /\ ~UnderScan(sweepAt[h])
    /\ Release(sweepAt[h]) /\ retired' = retired \ {sweepAt[h]}
    /\ marked' = [c \in Collector |-> marked[c] \ {sweepAt[h]}]
    /\ crossBit' = crossBit \ {sweepAt[h]}
    /\ SweepOn(h) /\ UNCHANGED <<entryVars, monitor, token, touchedFree, grey>>

\* Past a free block, a retired one under scan, or a survivor, which turns white.
SweepPast(h) ==
    /\ Sweeping(h) /\ ~AtGarbage(h) /\ (AtRetired(h) => UnderScan(sweepAt[h]))
    /\ marked' = [marked EXCEPT ![h] = @ \ {sweepAt[h]}]
    /\ SweepOn(h) /\ UNCHANGED <<objectVars, touchedFree, grey>>

-----------------------------------------------------------------------------
(* The cycle collector frees nothing.  It takes dead objects off the cross *)
(* set, and leaves the rest to the heaplets (figure 3c).                   *)

\* Its marks are all cleared when the cycle ends.
CrossSweepOn(shaders, refs) ==
    LET next == PositionAfter(crossAt[Cycle])
    IN  /\ crossAt' = [crossAt EXCEPT ![Cycle] = next]
        /\ phase' = [phase EXCEPT ![Cycle] = IF next = 0 THEN "idle" ELSE "sweeping"]
        /\ ShadeAndClear(shaders, refs, LAMBDA c : IF c = Cycle /\ next = 0 THEN Block ELSE {})
        /\ UNCHANGED <<heapVars, retired, scanVars, walkAt, sweepAt>>

FinishCycleMarking ==
    /\ OutOfWork(Cycle) /\ CrossSweepOn({}, {})
    /\ UNCHANGED <<crossVars, touchedFree>>

SweptEntry == EntryAt(crossAt[Cycle])
IsDead(n)  == n \in Block \ marked[Cycle]

\* To a heaplet that has yet to scan the cross set, this is a deletion.  So it
\* needs the same barrier, which the paper does not mention.
Uncross ==
    /\ Sweeping(Cycle) /\ IsDead(SweptEntry)
    /\ LET n         == SweptEntry
           others    == Heaplet \ {Home[n]}
           referents == IF On("uncross-barrier") THEN Checked(Children(n)) ELSE {}
       IN  /\ CrossSweepOn(others, referents)
           /\ Vacate(crossAt[Cycle]) /\ Forget(n)
           /\ TouchOr({n} \cup TestedByAny(others, referents), monitor[n] = "freed")
    /\ UNCHANGED monitor

KeepCross ==
    /\ Sweeping(Cycle) /\ ~IsDead(SweptEntry)
    /\ CrossSweepOn({}, {}) /\ Touch({SweptEntry})
    /\ UNCHANGED crossVars
=============================================================================
