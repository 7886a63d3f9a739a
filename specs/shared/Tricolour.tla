------------------------------ MODULE Tricolour ------------------------------
(***************************************************************************)
(* Incremental tri-colour marking and sweeping, over the classic design    *)
(* space.  The default is the snapshot collector that the Metronome        *)
(* (Bacon et al. 2005, section 2) and the heaplet collectors (Pizlo et al. *)
(* 2007, section 3 and figure 3a) are built on.                            *)
(*                                                                         *)
(* The machine is a uniprocessor that does not switch threads inside a     *)
(* barrier (Pizlo 3.6), so an operation and its barrier are one step.  The *)
(* collector can be preempted after every field and every swept block.     *)
(***************************************************************************)
EXTENDS Mutator, Sanitizer

CONSTANTS Barrier, RootScan, AllocateColour

ASSUME /\ Barrier \in {"deletion", "insertion", "hybrid", "steele", "read", "none"}
       /\ RootScan \in {"atomic", "per-thread", "rescan"}
       /\ AllocateColour \in {"black", "white"}

VARIABLES
    phase,          \* "idle", "marking" or "sweeping"
    marked,         \* the grey and the black blocks
    grey,           \* the work list.  A set, which covers every order of work.
    scanning,       \* the node whose fields are being scanned, or Null
    nextField,      \* the first field of `scanning` not yet scanned, or 0
    unscanned,      \* the threads whose stacks await their one scan
    sweepAt         \* the next block to sweep, or Null

scanVars      == <<scanning, nextField>>
progressVars  == <<phase, scanVars, unscanned, sweepAt>>
collectorVars == <<marked, grey, progressVars>>
vars          == <<heapVars, touchedFree, collectorVars>>

Marking == phase = "marking"
White   == Block \ marked

Init ==
    /\ HeapInit
    /\ touchedFree = FALSE
    /\ phase = "idle"
    /\ marked = {} /\ grey = {}
    /\ scanning = Null /\ nextField = 0
    /\ unscanned = {}
    /\ sweepAt = Null

\* The white blocks of `refs` turn grey, and the nodes of `requeued` with them.
ShadeAndQueue(refs, requeued) ==
    /\ marked' = marked \cup (refs \cap White)
    /\ grey' = grey \cup (refs \cap White) \cup requeued

Shade(refs) == ShadeAndQueue(refs, {})

-----------------------------------------------------------------------------
(* The mutator.  Barriers act only while marking.  Stack writes have none. *)

Active(barriers) == Marking /\ Barrier \in barriers

\* Ahead of the sweep a new object must be black, or it would be freed at
\* once.  Behind the sweep it must be white, ready for the next cycle.
BornBlack(b) ==
    \/ Marking /\ AllocateColour = "black"
    \/ phase = "sweeping" /\ b >= sweepAt

Allocate(t, s, b) ==
    /\ PlainAllocate(t, s, b)
    /\ marked' = IF BornBlack(b) THEN marked \cup {b} ELSE marked \ {b}
    /\ UNCHANGED <<touchedFree, grey, progressVars>>

Load(t, s, n, f) ==
    /\ PlainLoad(t, s, n, f)
    /\ LET loaded == IF Active({"read"}) THEN {field[n][f]} ELSE {}
       IN  Shade(loaded) /\ Touch({n} \cup loaded)
    /\ UNCHANGED progressVars

\* Steele's barrier retreats only when it must: for a white value stored into
\* a node that is not white.  A node under scan is queued again, since the
\* scan may have passed the field.
Store(t, n, f, v) ==
    /\ PlainStore(t, n, f, v)
    /\ LET old    == IF Active({"deletion", "hybrid"}) THEN {field[n][f]} ELSE {}
           new    == IF Active({"insertion", "hybrid"}) THEN {v} ELSE {}
           tested == IF Active({"steele"}) THEN {v} ELSE {}
           again  == IF tested \cap White # {} THEN {n} \ White ELSE {}
       IN  /\ ShadeAndQueue(old \cup new, again)
           /\ Touch({n} \cup old \cup new \cup tested)
    /\ UNCHANGED progressVars

Copy(t, s, from) == PlainCopy(t, s, from) /\ UNCHANGED <<touchedFree, collectorVars>>

Drop(t, s) == PlainDrop(t, s) /\ UNCHANGED <<touchedFree, collectorVars>>

MutatorStep ==
    \E t \in Thread :
        \/ \E s \in Slot, b \in Block : Allocate(t, s, b)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

-----------------------------------------------------------------------------
(* The collector, which runs cycle after cycle (Pizlo, figure 3a). *)

\* Only the stack scan is atomic.  The global roots are queued like an object.
BeginMarking ==
    /\ phase = "idle"
    /\ phase' = "marking"
    /\ unscanned' = IF RootScan = "per-thread" THEN Thread ELSE {}
    /\ LET roots == IF RootScan = "per-thread" THEN {} ELSE OnStacks
       IN  /\ ShadeAndQueue(roots, IF GlobalRoots > 0 THEN {Globals} ELSE {})
           /\ Touch(roots)
    /\ UNCHANGED <<heapVars, scanVars, sweepAt>>

\* One stack at a time, at any point of the marking.
ScanStack(t) ==
    /\ t \in unscanned
    /\ unscanned' = unscanned \ {t}
    /\ Shade(Held(t)) /\ Touch(Held(t))
    /\ UNCHANGED <<heapVars, phase, scanVars, sweepAt>>

PickGrey(n) ==
    /\ scanning = Null /\ n \in grey
    /\ grey' = grey \ {n}
    /\ scanning' = n /\ nextField' = 1
    /\ UNCHANGED <<heapVars, touchedFree, phase, marked, unscanned, sweepAt>>

ScanField ==
    /\ scanning # Null
    /\ Shade({field[scanning][nextField]})
    /\ Touch({scanning, field[scanning][nextField]})
    /\ IF nextField + 1 \in FieldsOf(scanning)
       THEN scanning' = scanning /\ nextField' = nextField + 1
       ELSE scanning' = Null /\ nextField' = 0
    /\ UNCHANGED <<heapVars, phase, unscanned, sweepAt>>

OutOfWork == Marking /\ grey = {} /\ scanning = Null /\ unscanned = {}
Rescanned == IF RootScan = "rescan" THEN OnStacks ELSE {}

RescanStacks ==
    /\ OutOfWork /\ Rescanned \cap White # {}
    /\ Shade(Rescanned) /\ Touch(Rescanned)
    /\ UNCHANGED <<heapVars, progressVars>>

\* The rescan that finds nothing new ends the marking in the same pause.
FinishMarking ==
    /\ OutOfWork /\ Rescanned \cap White = {}
    /\ Touch(Rescanned)
    /\ phase' = "sweeping" /\ sweepAt' = 1
    /\ UNCHANGED <<heapVars, marked, grey, scanVars, unscanned>>

AdvanceSweep ==
    /\ IF sweepAt < Objects
       THEN phase' = phase /\ sweepAt' = sweepAt + 1
       ELSE phase' = "idle" /\ sweepAt' = Null
    /\ UNCHANGED <<touchedFree, grey, scanVars, unscanned>>

SweepGarbage ==
    /\ sweepAt \in allocated \cap White
    /\ Release(sweepAt)
    /\ AdvanceSweep /\ UNCHANGED marked

\* Past a free block, or a survivor, which turns white for the next cycle.
SweepPast ==
    /\ sweepAt \in Block \ (allocated \cap White)
    /\ marked' = marked \ {sweepAt}
    /\ AdvanceSweep /\ UNCHANGED heapVars

CollectorStep ==
    \/ BeginMarking
    \/ \E t \in Thread : ScanStack(t)
    \/ \E n \in Node : PickGrey(n)
    \/ ScanField
    \/ RescanStacks
    \/ FinishMarking
    \/ SweepGarbage
    \/ SweepPast

Next == MutatorStep \/ CollectorStep

-----------------------------------------------------------------------------
(* Invariants.                                                             *)

TypeOK ==
    /\ HeapTypeOK
    /\ touchedFree \in BOOLEAN
    /\ phase \in {"idle", "marking", "sweeping"}
    /\ marked \subseteq Block /\ grey \subseteq Node
    /\ scanning \in Node \cup {Null} /\ nextField \in AnyField \cup {0}
    /\ unscanned \subseteq Thread
    /\ sweepAt \in Ref

\* Colour belongs to fields, since an object can be half scanned.
WillScan(n, f) == n \in grey \/ (n = scanning /\ f >= nextField)

\* The white blocks in those fields of non-white nodes that satisfy `Kind`.
WhiteBehind(Kind(_, _)) ==
    White \cap UNION {{field[n][f] : f \in {g \in FieldsOf(n) : Kind(n, g)}}
                      : n \in marked \cup {Globals}}

\* No black field points to a white object.
StrongTricolour == Marking => WhiteBehind(LAMBDA n, f : ~WillScan(n, f)) = {}

\* Every white object that a program can reach hangs by white objects from a
\* field or a stack that will still be scanned (Pizlo 3.2).
WeakTricolour ==
    LET greyStacks == Rescanned \cup UNION {Held(t) : t \in unscanned}
        protected  == Closure(WhiteBehind(WillScan) \cup (greyStacks \cap White), White)
    IN  Marking => Reachable \cap White \subseteq protected
=============================================================================
