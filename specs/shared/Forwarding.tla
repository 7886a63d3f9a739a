------------------------------ MODULE Forwarding ------------------------------
(***************************************************************************)
(* Making, moving and freeing objects, and what the program must not       *)
(* notice of it.                                                           *)
(*                                                                         *)
(* The ghost variables are history: no step depends on them.  They run the *)
(* same program on a heap that never moves, in which an object goes by a   *)
(* name.  They stay at their initial values unless KeepHistory is set,     *)
(* which only the four properties at the end of this module need.          *)
(***************************************************************************)
EXTENDS Pages, Sanitizer

CONSTANTS
    KeepHistory,
    CycleBound      \* the cycles within which wasted space must be usable again

VARIABLES
    phase,          \* "idle", "marking", "sweeping" or "defragmenting"
    nursery,        \* the number of the nursery that takes new objects, or 0
    ghostAllocated, ghostField, ghostStack,
    ghostName,      \* ghostName[b]: the name of the object that lives in block b, or Null
    ghostAge,       \* ghostAge[b]: the ends of cycles that have found block b wasted
    ghostSweeps     \* ghostSweeps[r]: the sweeps begun since nursery r went off-beat

shapeVars  == <<length, spine, freeArraylets, forward>>
objectVars == <<heapVars, shapeVars>>
fixedVars  == <<ghostAllocated, ghostField, ghostStack>>
ageVars    == <<ghostAge, ghostSweeps>>
ghostVars  == <<fixedVars, ghostName, ageVars>>

Fixed == INSTANCE AbstractCollector
         WITH Objects <- Capacity, allocated <- ghostAllocated, field <- ghostField, stack <- ghostStack

ObjectsInit ==
    /\ HeapInit /\ Fixed!Init
    /\ length = [b \in Block |-> 0] /\ spine = [b \in Block |-> <<>>]
    /\ freeArraylets = 1..Arraylets
    /\ forward = [b \in Block |-> Null]
    /\ ghostName = [b \in Block |-> Null] /\ ghostAge = [b \in Block |-> 0]
    /\ ghostSweeps = [r \in Nursery |-> 0]

Young   == BlocksOf(nursery)
OffBeat == UNION {BlocksOf(r) : r \in {q \in Nursery \ {nursery} : BlocksOf(q) \cap allocated # {}}}

\* What a barrier does: it follows one forwarding pointer.
Forwarded(r) == IF r \in Block /\ forward[r] # Null THEN forward[r] ELSE r

\* Where the object really is.
RECURSIVE Home(_)
Home(r) == IF Forwarded(r) = r THEN r ELSE Home(forward[r])

\* A reference to from-space needs that block as well as the copy.
RECURSIVE Needed(_)
Needed(from) ==
    LET more == (UNION {Children(b) \cup {Forwarded(b)} : b \in from}) \ from
    IN  IF more = {} THEN from ELSE Needed(from \cup more)

Reachable == Needed(OnStacks \cup Children(Globals))
Live      == Reachable \ FromSpace

NoLiveFreed            == Reachable \subseteq allocated
GarbageEventuallyFreed == \A b \in Block : []<>(b \in allocated => b \in Reachable)

\* Section 2: mutators see objects only in to-space.
ToSpaceInvariant == OnStacks \cap FromSpace = {}

-----------------------------------------------------------------------------
(* The history of each kind of step.  Each comes last in its action.       *)

NameOf(n) == IF n = Globals THEN Capacity + 1 ELSE IF n = Null THEN Null ELSE ghostName[Home(n)]

\* The program's operation, on the heap that never moves.
Mirror(operation) ==
    IF KeepHistory THEN operation /\ UNCHANGED <<ghostName, ageVars>> ELSE UNCHANGED ghostVars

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

Made(t, s, b) ==
    IF ~KeepHistory THEN UNCHANGED ghostVars
    ELSE LET name == Least((1..Capacity) \ ghostAllocated)
         IN  /\ Fixed!PlainAllocate(t, s, name)
             /\ ghostName' = [ghostName EXCEPT ![b] = name] /\ UNCHANGED ageVars

Moved(from, to) ==
    IF ~KeepHistory THEN UNCHANGED ghostVars
    ELSE /\ ghostName' = [ghostName EXCEPT ![to] = ghostName[from], ![from] = Null]
         /\ Age(from, to) /\ UNCHANGED fixedVars

\* The step frees these blocks, or none, and may end the cycle.
Freed(blocks) ==
    IF ~KeepHistory THEN UNCHANGED ghostVars
    ELSE LET names == {ghostName[b] : b \in blocks}
         IN  /\ ghostAllocated' = ghostAllocated \ names
             /\ ghostField' = [n \in Fixed!Node |-> IF n \in names THEN Fixed!Blank(n) ELSE ghostField[n]]
             /\ ghostName' = [b \in Block |-> IF b \in blocks THEN Null ELSE ghostName[b]]
             /\ Age(Null, Null) /\ UNCHANGED ghostStack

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
\* The real heap, read through its forwarding pointers, is the one that never
\* moves; and that one behaves as the abstract collector allows.
Denotes(r, name) == NameOf(r) = name /\ (r = Null <=> name = Null)

Faithful ==
    /\ KeepHistory
    /\ \A t \in Thread, s \in Slot : Denotes(stack[t][s], ghostStack[t][s])
    /\ \A n \in (Live \cap allocated) \cup {Globals} : \A f \in FieldsOf(n) :
          Denotes(field[n][f], ghostField[NameOf(n)][f])

ContentsPreserved        == []Faithful
RefinesAbstractCollector == []KeepHistory /\ Fixed!Spec

\* Section 3.3.  The cycle in which the waste arises is the first.
SpaceReusedInTime == KeepHistory /\ \A b \in Block : ghostAge[b] < CycleBound

\* Section 4.2: the second sweep that begins after a handoff releases the page.
OffBeatReleasedInTime ==
    KeepHistory /\ \A r \in Nursery : ghostSweeps[r] = 2 => phase = "sweeping"
=============================================================================
