---------------------------- MODULE SequentialFit ---------------------------
(***************************************************************************)
(* An allocator for blocks of any size, under any collector that does not  *)
(* move them (Kaur, Garbage Collection in Real Time Systems, 2009, section *)
(* 3.3).  The free list is in address order.  A chunk is <<start, size>>.  *)
(***************************************************************************)
EXTENDS Naturals

CONSTANTS
    Fit,            \* "first", "next" or "best"
    ArenaWords, LargestRequest, Off

VARIABLES
    used, free,     \* sets of chunks
    rover           \* where the search begins; 0 unless Fit is "next"

vars == <<used, free, rover>>

On(safeguard) == safeguard \notin Off
End(c)        == c[1] + c[2]
Words(c)      == c[1]..(End(c) - 1)

Init == used = {} /\ free = {<<0, ArenaWords>>} /\ rover = 0

Rank(c) ==
    IF Fit = "best" THEN c[2] * ArenaWords + c[1] ELSE (c[1] + ArenaWords - rover) % ArenaWords

Allocate(n) ==
    /\ \E c \in free : c[2] >= n
    /\ LET fitting == {c \in free : c[2] >= n}
           c       == CHOOSE x \in fitting : \A y \in fitting : Rank(x) <= Rank(y)
           start   == IF On("split-exactly") \/ c[2] = n THEN c[1] + n ELSE c[1] + n - 1
           rest    == IF c[2] > n /\ On("keep-remainder") THEN {<<start, End(c) - start>>} ELSE {}
       IN  /\ used' = used \cup {<<c[1], n>>}
           /\ free' = (free \ {c}) \cup rest
           /\ rover' = IF Fit = "next" THEN (c[1] + n) % ArenaWords ELSE 0

\* Boundary tags find both neighbours in constant time.
Free(start) ==
    \E c \in used :
        /\ c[1] = start
        /\ LET before == {x \in free : On("coalesce") /\ End(x) = c[1]}
               after  == {x \in free : On("coalesce") /\ x[1] = End(c)}
               from   == IF before = {} THEN c[1] ELSE (CHOOSE x \in before : TRUE)[1]
               to     == IF after = {} THEN End(c) ELSE End(CHOOSE x \in after : TRUE)
           IN  free' = (free \ (before \cup after)) \cup {<<from, to - from>>}
        /\ used' = used \ {c} /\ UNCHANGED rover

Next == (\E n \in 1..LargestRequest : Allocate(n)) \/ \E start \in 0..(ArenaWords - 1) : Free(start)
Spec == Init /\ [][Next]_vars

NoOverlap   == used \cap free = {} /\ \A a, b \in used \cup free : a = b \/ Words(a) \cap Words(b) = {}
NoLostWords == UNION {Words(c) : c \in used \cup free} = 0..(ArenaWords - 1)
Coalesced   == \A a, b \in free : End(a) # b[1]
=============================================================================
