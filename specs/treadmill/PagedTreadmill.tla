--------------------------- MODULE PagedTreadmill ---------------------------
(***************************************************************************)
(* The Treadmill's objects on the pages of TreadmillPages. An object of    *)
(* any size takes its words from the pages as it is made, its pages are    *)
(* marked some time after it turns black, and one step reclaims both.      *)
(* Pages migrate, and are remapped and filled, at any point of a marking.  *)
(***************************************************************************)
EXTENDS Treadmill

CONSTANTS Frames, PageWords, SmallestList, ExtraList, LargestObject, Migration, Remapping, PageFilling

VARIABLES
    objects, free, marked, owner, frame, spare, busy, markedPages,
    at          \* at[b]: the address of the object in block b, plus 1; or 0

poolVars == <<objects, free, marked, owner, frame, spare, busy, markedPages>>

Pool == INSTANCE TreadmillPages

Sizes    == 1..LargestObject
Black    == UNION {Members(black[l]) : l \in List}
Unmarked == {b \in Black : \A c \in marked : c[1] # at[b] - 1}

Access == MutatorStep /\ allocated' = allocated /\ UNCHANGED <<poolVars, at>>

New(t, s, l, n) ==
    /\ Allocate(t, s, l) /\ (Pool!TakeBlock(n) \/ Pool!TakeRun(n) \/ Pool!Remap(n))
    /\ at' = [at EXCEPT ![Head(white[l])] = 1 + Pool!FirstOf(objects' \ objects)[1]]

\* A page migrates to a list, or a gap is cut up for it.
Refill(n) == (Pool!TakePage(n) \/ Pool!FillGap(n)) /\ UNCHANGED <<vars, at>>

Mark == CollectorStep /\ phase' = "marking" /\ UNCHANGED <<poolVars, at>>

MarkPages(b) == b \in Unmarked /\ Pool!Mark(at[b] - 1) /\ UNCHANGED <<vars, at>>

MapPage == Pool!MapPage /\ UNCHANGED <<vars, at>>

ReclaimPages == Unmarked = {} /\ Reclaim /\ Pool!Reclaim /\ at' = [b \in Block |-> IF b \in Ecru THEN 0 ELSE at[b]]

JointNext ==
    \/ Access \/ Mark \/ MapPage \/ ReclaimPages
    \/ \E b \in Block : MarkPages(b)
    \/ \E n \in Sizes : Refill(n) \/ \E t \in Thread, s \in Slot, l \in List : New(t, s, l, n)

JointSpec == Init /\ Pool!Init /\ at = [b \in Block |-> 0] /\ [][JointNext]_<<vars, poolVars, at>>

\* Each reachable object has words of its own, on pages that are neither migrated nor remapped.
ReachableObjectsStay ==
    /\ \A b \in Reachable : (\E c \in objects : c[1] = at[b] - 1) /\ \A a \in Reachable \ {b} : at[a] # at[b]
    /\ Pool!BlocksDisjoint /\ Pool!LivePagesStay
=============================================================================
