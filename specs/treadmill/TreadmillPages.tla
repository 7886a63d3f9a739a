--------------------------- MODULE TreadmillPages ---------------------------
(***************************************************************************)
(* The Treadmill's pages (section 4).  The objects' references are left    *)
(* out: a marking may find any of them, which covers every program.        *)
(* Addresses are virtual, in words; there are twice as many virtual pages  *)
(* as frames.  A block is <<start, size>>.  Where several places would do, *)
(* the lowest is taken.                                                    *)
(***************************************************************************)
EXTENDS Naturals, FiniteSets

CONSTANTS
    Frames, PageWords,
    SmallestList,   \* the lists are of this size and of its doubles,
    ExtraList,      \* and of this size, unless it is 0 (4.6)
    LargestObject,
    Migration,      \* 4.3, and with it the big object list (4.2)
    Remapping,      \* 4.4: "off", "eager" or "lazy"
    PageFilling,    \* 4.5
    Off

VARIABLES
    objects, free,  \* sets of blocks
    marked,         \* the objects that this cycle has found
    owner,          \* owner[p]: the size of its list, Big, or 0 for a page that none has had
    frame,          \* frame[p]: the page table; 0 if it is not mapped
    spare,          \* frames that are unmapped, and promised to a remapped run
    busy,           \* the pages on the allocated-page lists
    markedPages

vars == <<objects, free, marked, owner, frame, spare, busy, markedPages>>

On(safeguard) == safeguard \notin Off
Least(set)    == CHOOSE x \in set : \A y \in set : x <= y
Lowest(set, n) == {x \in set : Cardinality({y \in set : y <= x}) <= n}

Page == 1..(2 * Frames)
Big  == 2 * LargestObject + 1

\* Without the big object list, large objects have lists too.
Sizes == {k \in ({SmallestList * 2^e : e \in 0..8} \cup {ExtraList}) \ {0} :
             IF Migration THEN k <= PageWords ELSE k < 2 * LargestObject}
SizeFor(n)  == IF \E k \in Sizes : k >= n THEN Least({k \in Sizes : k >= n}) ELSE Big
PagesFor(n) == (n + PageWords - 1) \div PageWords
PagesOf(c)  == (c[1] \div PageWords + 1)..((c[1] + c[2] - 1) \div PageWords + 1)
Run(p, n)   == p..(p + PagesFor(n) - 1)
Start(p)    == (p - 1) * PageWords
Carved(start, words, k) == {<<start + i * k, k>> : i \in 0..(words \div k - 1)}
FirstOf(blocks) == CHOOSE c \in blocks : \A d \in blocks : c[1] <= d[1]

Init ==
    /\ objects = {} /\ free = {} /\ marked = {} /\ spare = {} /\ busy = {} /\ markedPages = {}
    /\ owner = [p \in Page |-> 0] /\ frame = [p \in Page |-> IF p <= Frames THEN p ELSE 0]

Unmapped == {p \in busy : frame[p] = 0}
MayRun   == Remapping = "lazy" \/ Unmapped = {}
Idle     == {p \in Page \ busy : frame[p] # 0}
Listed(k) == {c \in free : c[2] = k}

Place(c) == objects' = objects \cup {c} /\ busy' = IF On("claim-pages") THEN busy \cup PagesOf(c) ELSE busy

\* A page that changes its owner or loses its frame takes its free blocks off their lists.
Unlinked(pages) == IF On("unlink-pages") THEN {c \in free : PagesOf(c) \cap pages = {}} ELSE free

TakeBlock(n) ==
    /\ MayRun /\ Listed(SizeFor(n)) # {}
    /\ Place(FirstOf(Listed(SizeFor(n)))) /\ free' = free \ {FirstOf(Listed(SizeFor(n)))}
    /\ UNCHANGED <<marked, owner, frame, spare, markedPages>>

\* Only remapping makes it safe to take pages from the big object list (4.4).
Donors(k) ==
    {p \in Page : Run(p, k) \subseteq {q \in Idle : \/ owner[q] = 0
                                                    \/ Migration /\ (owner[q] # Big \/ Remapping # "off")}}

Exhausted(n) == MayRun /\ SizeFor(n) # Big /\ Listed(SizeFor(n)) = {}

\* A page that no list has had comes first; any other is a migration.
TakePage(n) ==
    /\ Exhausted(n) /\ Donors(SizeFor(n)) # {}
    /\ LET k     == SizeFor(n)
           fresh == {p \in Donors(k) : owner[p] = 0}
           p     == Least(IF fresh # {} THEN fresh ELSE Donors(k))
       IN  /\ owner' = [q \in Page |-> IF q \in Run(p, k) THEN k ELSE owner[q]]
           /\ free' = Unlinked(Run(p, k)) \cup Carved(Start(p), PagesFor(k) * PageWords, k)
    /\ UNCHANGED <<objects, marked, frame, spare, busy, markedPages>>

\* With no page to be had, a gap among larger objects is cut up.
FillGap(n) ==
    /\ PageFilling /\ Exhausted(n) /\ Donors(SizeFor(n)) = {} /\ \E c \in free : c[2] > SizeFor(n)
    /\ LET gap == FirstOf(Listed(Least({c[2] : c \in {d \in free : d[2] > SizeFor(n)}})))
       IN  free' = (free \ {gap}) \cup Carved(gap[1], gap[2], SizeFor(n))
    /\ UNCHANGED <<objects, marked, owner, frame, spare, busy, markedPages>>

RunsIn(pages, n) == {p \in Page : Run(p, n) \subseteq pages}

PlaceBig(p, n, givers) ==
    /\ Place(<<Start(p), PagesFor(n) * PageWords>>) /\ free' = Unlinked(Run(p, n) \cup givers)
    /\ owner' = [q \in Page |-> IF q \in Run(p, n) THEN Big ELSE IF q \in givers THEN 0 ELSE owner[q]]
    /\ frame' = [q \in Page |-> IF q \in givers THEN 0 ELSE frame[q]]
    /\ spare' = spare \cup {frame[q] : q \in givers}
    /\ UNCHANGED <<marked, markedPages>>

TakeRun(n) == MayRun /\ SizeFor(n) = Big /\ RunsIn(Idle, n) # {} /\ PlaceBig(Least(RunsIn(Idle, n)), n, {})

\* Idle pages elsewhere give their frames to the holes of a run.
Remap(n) ==
    /\ MayRun /\ SizeFor(n) = Big /\ Remapping # "off" /\ RunsIn(Idle, n) = {}
    /\ Cardinality(Idle) >= PagesFor(n) /\ RunsIn(Page \ busy, n) # {}
    /\ LET p == Least(RunsIn(Page \ busy, n))
       IN  PlaceBig(p, n, Lowest(Idle \ Run(p, n), Cardinality(Run(p, n) \ Idle)))

\* Eager remapping has the program wait for these steps.  Lazy remapping does not.
MapPage ==
    /\ Unmapped # {} /\ spare # {}
    /\ frame' = [frame EXCEPT ![Least(Unmapped)] = Least(spare)] /\ spare' = spare \ {Least(spare)}
    /\ UNCHANGED <<objects, free, marked, owner, busy, markedPages>>

Mark(start) ==
    \E c \in objects \ marked :
        /\ c[1] = start /\ marked' = marked \cup {c}
        /\ markedPages' = markedPages \cup IF On("mark-every-page") THEN PagesOf(c) ELSE {Least(PagesOf(c))}
        /\ UNCHANGED <<objects, free, owner, frame, spare, busy>>

Reclaim ==
    /\ Unmapped = {}
    /\ free' = free \cup {c \in objects \ marked : owner[Least(PagesOf(c))] # Big}
    /\ objects' = marked /\ marked' = {} /\ busy' = markedPages /\ markedPages' = {}
    /\ UNCHANGED <<owner, frame, spare>>

Next ==
    \/ \E n \in 1..LargestObject : TakeBlock(n) \/ TakePage(n) \/ FillGap(n) \/ TakeRun(n) \/ Remap(n)
    \/ MapPage \/ Reclaim
    \/ \E start \in 0..(2 * Frames * PageWords - 1) : Mark(start)

Spec == Init /\ [][Next]_vars

-----------------------------------------------------------------------------
\* Among objects and free blocks; and no frame serves two pages.
BlocksDisjoint ==
    /\ objects \cap free = {}
    /\ \A a, b \in objects \cup free : a = b \/ a[1] + a[2] <= b[1] \/ b[1] + b[2] <= a[1]
    /\ \A p \in Page : frame[p] # 0 => frame[p] \notin spare /\ \A q \in Page \ {p} : frame[q] # frame[p]

\* Only pages that are not busy are migrated or remapped.
LivePagesStay == (\A c \in objects : PagesOf(c) \subseteq busy) /\ Cardinality(Unmapped) <= Cardinality(spare)
=============================================================================
