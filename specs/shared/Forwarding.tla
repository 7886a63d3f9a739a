------------------------------ MODULE Forwarding ------------------------------
(***************************************************************************)
(* Making, moving and freeing the Metronome's objects.  Its own ghost      *)
(* variables, like those of NeverMoves, are history: the age of waste.     *)
(***************************************************************************)
EXTENDS Pages

CONSTANTS
    CycleBound      \* the cycles within which wasted space must be usable again

VARIABLES
    phase,          \* "idle", "marking", "sweeping" or "defragmenting"
    nursery,        \* the number of the nursery that takes new objects, or 0
    ghostAge,       \* ghostAge[b]: the ends of cycles that have found block b wasted
    ghostSweeps     \* ghostSweeps[r]: the sweeps begun since nursery r went off-beat

shapeVars  == <<length, spine, freeArraylets, forward>>
objectVars == <<heapVars, shapeVars>>
ageVars    == <<ghostAge, ghostSweeps>>
ghostVars  == <<fixedVars, ghostName, ageVars>>

ObjectsInit ==
    /\ MovingInit
    /\ length = [b \in Block |-> 0] /\ spine = [b \in Block |-> <<>>]
    /\ freeArraylets = 1..Arraylets
    /\ ghostAge = [b \in Block |-> 0]
    /\ ghostSweeps = [r \in Nursery |-> 0]

Young   == BlocksOf(nursery)
OffBeat == UNION {BlocksOf(r) : r \in {q \in Nursery \ {nursery} : BlocksOf(q) \cap allocated # {}}}

\* Section 2: mutators see objects only in to-space.
ToSpaceInvariant == OnStacks \cap FromSpace = {}

-----------------------------------------------------------------------------
(* The history of each kind of step.  Each comes last in its action.       *)

\* A block is wasted if it is off-beat, or holds garbage or from-space.  Garbage
\* that moves from block `from` to block `to` takes its age along.
Age(from, to) ==
    LET unusable == (allocated \cup OffBeat)'
        wasted   == IF phase # "idle" /\ phase' = "idle" THEN unusable \ (Live \ OffBeat)' ELSE {}
        Before(b) == IF b = to /\ from \notin Reachable THEN ghostAge[from] ELSE ghostAge[b]
    IN  /\ ghostAge' = [b \in Block |->
               IF b \notin unusable THEN 0
               ELSE IF b \in wasted /\ Before(b) < CycleBound THEN Before(b) + 1 ELSE Before(b)]
        /\ ghostSweeps' = [r \in Nursery |->
               IF ~(BlocksOf(r) \subseteq OffBeat') THEN 0
               ELSE IF phase = "marking" /\ phase' # "marking" /\ ghostSweeps[r] < 2
                    THEN ghostSweeps[r] + 1 ELSE ghostSweeps[r]]

Aged(from, to) == IF KeepHistory THEN Age(from, to) ELSE UNCHANGED ageVars

Mirror(operation) == History(operation, ghostName) /\ UNCHANGED ageVars
Made(t, s, b)     == Born(t, s, b) /\ UNCHANGED ageVars
Moved(from, to)   == History(UNCHANGED fixedVars, Renamed(from, to)) /\ Aged(from, to)

\* The step frees these blocks, or none, and may end the cycle.
Freed(blocks) == Gone(blocks) /\ Aged(Null, Null)

-----------------------------------------------------------------------------
Make(t, s, b, n) ==
    /\ allocated' = allocated \cup {b}
    /\ field' = [field EXCEPT ![b] = Blank(b)]
    /\ stack' = [stack EXCEPT ![t][s] = b]
    /\ length' = [length EXCEPT ![b] = n]
    /\ spine' = [spine EXCEPT ![b] = NewSpine(ArrayletsOf(n))]
    /\ freeArraylets' = freeArraylets \ Owned(b)'
    /\ UNCHANGED forward

(***************************************************************************)
(* Copying is one step: arraylets bound its size, and they do not move.    *)
(* The quantum can end after it, so it also fixes the stacks, which have   *)
(* no barrier.  The old copy is cleared, so that its past does not         *)
(* multiply the states.  If it is not `kept`, it is freed at once.         *)
(***************************************************************************)
Move(from, to, kept) ==
    /\ allocated' = (allocated \cup {to}) \ (IF kept THEN {} ELSE {from})
    /\ field' = [field EXCEPT ![to] = field[from], ![from] = Blank(from)]
    /\ stack' = [t \in Thread |-> [s \in Slot |->
                    IF On("fix-stacks") /\ stack[t][s] = from THEN to ELSE stack[t][s]]]
    /\ length' = [length EXCEPT ![to] = length[from], ![from] = IF kept THEN @ ELSE 0]
    /\ spine' = [spine EXCEPT ![to] = spine[from], ![from] = <<>>]
    /\ forward' = IF kept THEN [forward EXCEPT ![from] = to] ELSE forward
    /\ UNCHANGED freeArraylets

\* A dead object's old copy is dead too.  They go together, so that no
\* forwarding pointer dangles.
RECURSIVE WithOldCopies(_)
WithOldCopies(b) == {b} \cup UNION {WithOldCopies(a) : a \in {c \in allocated : forward[c] = b}}

Free(blocks) ==
    /\ allocated' = allocated \ blocks
    /\ field' = [n \in Node |-> IF n \in blocks THEN Blank(n) ELSE field[n]]
    /\ length' = [b \in Block |-> IF b \in blocks THEN 0 ELSE length[b]]
    /\ spine' = [b \in Block |-> IF b \in blocks THEN <<>> ELSE spine[b]]
    /\ forward' = [b \in Block |-> IF b \in blocks THEN Null ELSE forward[b]]
    /\ freeArraylets' = freeArraylets \cup
           IF On("release-arraylets") THEN UNION {Owned(b) : b \in blocks} ELSE {}
    /\ UNCHANGED stack

-----------------------------------------------------------------------------
NoLiveFreed       == AllAllocated
ContentsPreserved == []Faithful

\* Section 3.3.  The cycle in which the waste arises is the first.
SpaceReusedInTime == KeepHistory /\ \A b \in Block : ghostAge[b] < CycleBound

\* Section 4.2: the second sweep that begins after a handoff releases the page.
OffBeatReleasedInTime ==
    KeepHistory /\ \A r \in Nursery : ghostSweeps[r] = 2 => phase = "sweeping"
=============================================================================
