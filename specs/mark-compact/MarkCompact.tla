----------------------------- MODULE MarkCompact ----------------------------
(***************************************************************************)
(* Mark and compact (Kaur, Garbage Collection in Real Time Systems, 2009,  *)
(* section 2.3.2).  Marking and freeing are incremental.  Then all threads *)
(* stop for the passes that close the holes.  Within those, references and *)
(* objects disagree, so the heap is judged again when they are over.       *)
(***************************************************************************)
EXTENDS Snapshot, NeverMoves, Uniform

CONSTANT Compaction \* "sliding" or "two-pointer"
ASSUME Capacity = Objects

VARIABLES
    pass,       \* "none", "planning", "rooting", "updating", "moving" or "done"
    at,         \* the next node of the pass, or Null
    target      \* target[b]: where the object of block b goes, or Null

passVars  == <<pass, at, target>>
ghostVars == <<forward, fixedVars, ghostName>>
vars      == <<snapshotVars, passVars, ghostVars>>

NoTargets == [b \in Block |-> Null]

Init == MS!Init /\ MovingInit /\ pass = "none" /\ at = Null /\ target = NoTargets

Running     == pass = "none" /\ UNCHANGED <<passVars, forward>>
Mirror(step) == History(step, ghostName)

Allocate(t, s, b) == Running /\ MS!Allocate(t, s, b) /\ Born(t, s, b)
Load(t, s, n, f)  == Running /\ MS!Load(t, s, n, f) /\ Mirror(Fixed!PlainLoad(t, s, NameOf(n), f))
Store(t, n, f, v) == Running /\ MS!Store(t, n, f, v) /\ Mirror(Fixed!PlainStore(t, NameOf(n), f, NameOf(v)))
Copy(t, s, from)  == Running /\ MS!Copy(t, s, from) /\ Mirror(Fixed!PlainCopy(t, s, from))
Drop(t, s)        == Running /\ MS!Drop(t, s) /\ Mirror(Fixed!PlainDrop(t, s))

BeginMarking  == Running /\ MS!BeginMarking /\ Gone({})
PickGrey(n)   == Running /\ MS!PickGrey(n) /\ Gone({})
ScanField     == Running /\ MS!ScanField /\ Gone({})
FinishMarking == Running /\ MS!FinishMarking /\ Gone({})

Swept ==
    /\ pass' = IF phase' # "idle" THEN "none" ELSE IF Compaction = "sliding" THEN "planning" ELSE "moving"
    /\ UNCHANGED <<at, target, forward>>

SweepGarbage == MS!SweepGarbage /\ Swept /\ Gone({sweepAt})
SweepPast    == MS!SweepPast /\ Swept /\ Gone({})

-----------------------------------------------------------------------------
\* Sliding plans, updates and moves.  Two pointers move first, and then update.
NextPass ==
    CASE pass = "planning" -> "rooting"
      [] pass = "rooting"  -> "updating"
      [] pass = "updating" -> IF Compaction = "sliding" THEN "moving" ELSE "done"
      [] pass = "moving"   -> IF Compaction = "sliding" THEN "done" ELSE "rooting"

Holes == Block \ allocated
Last  == CHOOSE b \in allocated : \A a \in allocated : a <= b

\* The node on which the pass works next, or Null.
Current ==
    IF pass = "moving" /\ Compaction = "two-pointer"
    THEN IF allocated # {} /\ Holes # {} /\ Least(Holes) < Last THEN Last ELSE Null
    ELSE After(at, IF pass = "updating" THEN allocated \cup {Globals} ELSE allocated)

Updated(r) == IF r # Null /\ target[r] # Null THEN target[r] ELSE r

Stopped == UNCHANGED <<touchedFree, tracerVars, forward>>

Plan ==
    /\ pass = "planning" /\ Current # Null /\ at' = Current
    /\ target' = [target EXCEPT ![Current] = IF at = Null THEN 1 ELSE target[at] + 1]
    /\ Stopped /\ UNCHANGED <<heapVars, pass>> /\ Gone({})

UpdateStacks ==
    /\ pass = "rooting" /\ pass' = NextPass
    /\ stack' = [t \in Thread |-> [s \in Slot |-> IF On("update-stacks") THEN Updated(stack[t][s]) ELSE stack[t][s]]]
    /\ Stopped /\ UNCHANGED <<allocated, field, at, target>> /\ Gone({})

UpdateObject ==
    /\ pass = "updating" /\ Current # Null /\ at' = Current
    /\ field' = IF On("update-fields")
                THEN [field EXCEPT ![Current] = [f \in FieldsOf(Current) |-> Updated(field[Current][f])]] ELSE field
    /\ Stopped /\ UNCHANGED <<allocated, stack, pass, target>> /\ Gone({})

MoveObject ==
    /\ pass = "moving" /\ Current # Null
    /\ LET from == Current
           to   == IF Compaction = "sliding" THEN target[from] ELSE Least(Holes)
       IN  /\ allocated' = (allocated \ {from}) \cup {to}
           /\ field' = [field EXCEPT ![from] = Blank(from), ![to] = field[from]]
           /\ target' = [target EXCEPT ![from] = to]
           /\ at' = IF Compaction = "sliding" THEN from ELSE Null
           /\ History(UNCHANGED fixedVars, IF from = to THEN ghostName ELSE Renamed(from, to))
    /\ Stopped /\ UNCHANGED <<stack, pass>>

EndPass ==
    /\ pass \in {"planning", "updating", "moving"} /\ Current = Null
    /\ pass' = NextPass /\ at' = Null
    /\ Stopped /\ UNCHANGED <<heapVars, target>> /\ Gone({})

Resume ==
    /\ pass = "done" /\ pass' = "none" /\ target' = NoTargets
    /\ Stopped /\ UNCHANGED <<heapVars, at>> /\ Gone({})

MutatorStep ==
    \E t \in Thread :
        \/ \E s \in Slot, b \in Block : Allocate(t, s, b)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

TracerStep ==
    BeginMarking \/ ScanField \/ FinishMarking \/ SweepGarbage \/ SweepPast \/ \E n \in Node : PickGrey(n)

CompactorStep == Plan \/ UpdateStacks \/ UpdateObject \/ MoveObject \/ EndPass \/ Resume

Spec ==
    /\ Init /\ [][MutatorStep \/ TracerStep \/ CompactorStep]_vars
    /\ WF_vars(TracerStep) /\ WF_vars(CompactorStep)

-----------------------------------------------------------------------------
Observable == pass \in {"none", "done"}

TypeOK            == MS!TypeOK /\ at \in Node \cup {Null} /\ target \in [Block -> Ref]
NoLiveFreed       == Observable => AllAllocated
ContentsPreserved == [](Observable => Faithful)
Compacted         == pass = "done" => \A b \in allocated : b = 1 \/ b - 1 \in allocated
CycleTerminates   == []<>(phase = "idle" /\ pass = "none")

\* The protocol that is proved for any size.
Updating   == pass = "updating"
AllUpdated == pass = "done" \/ (pass = "moving" /\ Compaction = "sliding")
Unmoved    == IF Compaction = "two-pointer" \/ pass = "done" THEN {} ELSE {b \in Block : pass = "moving" => b > at}

Proved == INSTANCE CompactingProtocol WITH
    Field <- AnyField, Ref <- AnyNode, Layout <- Layouts, Barrier <- "deletion", RootScan <- "atomic", NewIsBlack <- TRUE,
    Weak <- NoFields, Ambiguous <- FALSE,
    field <- Padded(field), marking <- MS!Marking, marked <- IF MS!Marking THEN marked \cup {Globals} ELSE {},
    pending <- FieldsIf(MS!WillScan), doomed <- {b \in allocated \ marked : sweepAt \in 1..b},
    target <- OfBlocks(target), leaving <- {b \in Unmoved : target[b] \notin {Null, b}},
    updated <- {n \in allocated \cup {Globals} : AllUpdated \/ (Updating /\ n <= at)}, stacksUpdated <- Updating \/ AllUpdated

RefinesProvedProtocol == Proved!CompactSpec
=============================================================================
