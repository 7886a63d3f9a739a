------------------------------ MODULE Treadmill -----------------------------
(***************************************************************************)
(* The segregated Treadmill of Lim, Pardyak and Bershad, A Memory-         *)
(* Efficient Real-Time Non-Copying Garbage Collector (ISMM 1998), sections *)
(* 3.1 and 5.  Each size has a list of each of four colours.  Here every   *)
(* block belongs to one size for good; TreadmillPages has the pages that   *)
(* move between sizes, and PagedTreadmill puts the objects on them.        *)
(***************************************************************************)
EXTENDS Mutator, Sanitizer, Sequences, Uniform

CONSTANTS Lists, GcRatio, Trigger, Off

VARIABLES
    white,      \* white[l]: the free blocks of size l, in order
    ecru,       \* allocated, and not marked
    grey, black,
    sense,      \* the value of the header bit that means marked
    phase,      \* "idle" or "marking"
    scanning,   \* the object whose fields are being scanned, or Null
    nextField,  \* the first field of `scanning` not yet scanned, or 0
    dirty,      \* the threads whose stacks may hold what has not been shaded
    untried,    \* the threads whose stacks this cycle has not scanned yet
    rescanned   \* whether it has scanned them all in one pause

listVars  == <<white, ecru, grey, black>>
scanVars  == <<scanning, nextField>>
cycleVars == <<sense, phase, scanVars, untried, rescanned>>
vars      == <<heapVars, touchedFree, listVars, cycleVars, dirty>>

On(safeguard) == safeguard \notin Off
List          == 1..Lists
ListOf(b)     == ((b - 1) % Lists) + 1
Members(q)    == {q[i] : i \in DOMAIN q}
InOrder(set)  == SelectSeq([b \in Block |-> b], LAMBDA b : b \in set)
Empty         == [l \in List |-> <<>>]
Marking       == phase = "marking"
Ecru          == UNION {Members(ecru[l]) : l \in List}

Init ==
    /\ HeapInit /\ touchedFree = FALSE
    /\ white = [l \in List |-> InOrder({b \in Block : ListOf(b) = l})]
    /\ ecru = Empty /\ grey = Empty /\ black = Empty /\ sense = TRUE
    /\ phase = "idle" /\ scanning = Null /\ nextField = 0 /\ dirty = {} /\ untried = {} /\ rescanned = FALSE

\* Several objects are shaded in address order.
Shade(refs) ==
    /\ ecru' = [l \in List |-> SelectSeq(ecru[l], LAMBDA b : b \notin refs)]
    /\ grey' = [l \in List |-> grey[l] \o InOrder(refs \cap Members(ecru[l]))]
    /\ UNCHANGED <<white, black>>

-----------------------------------------------------------------------------
\* 5.1: stack writes have no barrier, but the scheduler knows which threads have run.
Ran(t) == dirty' = (IF Marking /\ On("rescan-stacks") THEN dirty \cup {t} ELSE dirty) /\ UNCHANGED cycleVars

\* 5.4, without spare pages: A / gcRatio - F has reached 0.  The paper sums it over the lists, but
\* one list's free blocks cannot serve another.  A list's number is its size.
RECURSIVE Bytes(_, _)
Bytes(lists, l) == IF l = 0 THEN 0 ELSE l * Len(lists[l]) + Bytes(lists, l - 1)
MustCollect ==
    /\ phase = "idle"
    /\ IF Trigger = "sum" THEN Bytes(ecru, Lists) >= GcRatio * Bytes(white, Lists)
       ELSE \E l \in List : ecru[l] # <<>> /\ Len(ecru[l]) >= GcRatio * Len(white[l])

\* Not in the paper: each rescan could find a new object, or one that was loaded from a white
\* one.  So the first is a snapshot, which the allocator and the barrier keep from then on.
KeepsSnapshot == rescanned /\ On("final-snapshot")

Allocate(t, s, l) ==
    /\ white[l] # <<>> /\ ~MustCollect /\ PlainAllocate(t, s, Head(white[l]))
    /\ white' = [white EXCEPT ![l] = Tail(@)]
    /\ IF KeepsSnapshot THEN black' = [black EXCEPT ![l] = Append(@, Head(white[l]))] /\ UNCHANGED ecru
       ELSE ecru' = [ecru EXCEPT ![l] = Append(@, Head(white[l]))] /\ UNCHANGED black
    /\ Ran(t) /\ UNCHANGED <<touchedFree, grey>>

Load(t, s, n, f) == PlainLoad(t, s, n, f) /\ Touch({n}) /\ Ran(t) /\ UNCHANGED listVars
Copy(t, s, from) == PlainCopy(t, s, from) /\ Ran(t) /\ UNCHANGED <<touchedFree, listVars>>
Drop(t, s)       == PlainDrop(t, s) /\ Ran(t) /\ UNCHANGED <<touchedFree, listVars>>

\* The referent is shaded whatever the holder's colour.
Store(t, n, f, v) ==
    /\ PlainStore(t, n, f, v)
    /\ LET old    == IF KeepsSnapshot THEN {field[n][f]} ELSE {}
           shaded == IF Marking /\ On("write-barrier") THEN {v} \cup old ELSE {}
       IN  Shade(shaded) /\ Touch({n} \cup shaded)
    /\ UNCHANGED <<cycleVars, dirty>>

-----------------------------------------------------------------------------
\* collect-start: the globals, at once.
BeginMarking ==
    /\ phase = "idle" /\ phase' = "marking" /\ dirty' = Thread /\ untried' = Thread
    /\ Shade(Children(Globals)) /\ Touch(Children(Globals))
    /\ UNCHANGED <<heapVars, sense, scanVars, rescanned>>

\* collect-some.
PickGrey(l) ==
    /\ scanning = Null /\ grey[l] # <<>> /\ scanning' = Head(grey[l]) /\ nextField' = 1
    /\ grey' = [grey EXCEPT ![l] = Tail(@)] /\ black' = [black EXCEPT ![l] = Append(@, Head(grey[l]))]
    /\ UNCHANGED <<heapVars, touchedFree, white, ecru, sense, phase, dirty, untried, rescanned>>

ScanField ==
    /\ scanning # Null
    /\ Shade({field[scanning][nextField]}) /\ Touch({scanning, field[scanning][nextField]})
    /\ IF nextField < Fields THEN scanning' = scanning /\ nextField' = nextField + 1
       ELSE scanning' = Null /\ nextField' = 0
    /\ UNCHANGED <<heapVars, sense, phase, dirty, untried, rescanned>>

OutOfWork == Marking /\ scanning = Null /\ grey = Empty
OnDirty   == UNION {Held(t) : t \in dirty}

\* collect-finish: the stacks, one at a time (5.3).
ScanStack(t) ==
    /\ OutOfWork /\ t \in (IF On("final-pause") THEN untried ELSE dirty)
    /\ Shade(Held(t)) /\ Touch(Held(t)) /\ dirty' = dirty \ {t} /\ untried' = untried \ {t}
    /\ UNCHANGED <<heapVars, sense, phase, scanVars, rescanned>>

\* Not in the paper: a thread could run again after every scan of its stack.  So
\* once each has been tried, those that have run are scanned in one pause.
Pausing == OutOfWork /\ On("final-pause") /\ untried = {}

MustRescan == Pausing /\ OnDirty \cap Ecru # {}

RescanStacks ==
    /\ MustRescan /\ Shade(OnDirty) /\ Touch(OnDirty) /\ dirty' = {} /\ rescanned' = TRUE
    /\ UNCHANGED <<heapVars, sense, phase, scanVars, untried>>

\* Two splices and a change of sense.  No reclaimed object is touched.
Reclaim ==
    /\ OutOfWork /\ (IF On("final-pause") THEN Pausing /\ OnDirty \cap Ecru = {} ELSE dirty = {})
    /\ white' = [l \in List |-> white[l] \o ecru[l]] /\ ecru' = black /\ black' = Empty /\ sense' = ~sense
    /\ allocated' = allocated \ Ecru /\ field' = [n \in Node |-> IF n \in Ecru THEN Blank(n) ELSE field[n]]
    /\ phase' = "idle" /\ dirty' = {} /\ rescanned' = FALSE /\ UNCHANGED <<stack, touchedFree, grey, scanVars, untried>>

MutatorStep ==
    \E t \in Thread :
        \/ \E s \in Slot, l \in List : Allocate(t, s, l)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

CollectorStep ==
    \/ BeginMarking \/ ScanField \/ RescanStacks \/ Reclaim
    \/ \E l \in List : PickGrey(l)
    \/ \E t \in Thread : ScanStack(t)

Spec == Init /\ [][MutatorStep \/ CollectorStep]_vars /\ WF_vars(CollectorStep)

-----------------------------------------------------------------------------
TypeOK ==
    /\ HeapTypeOK /\ touchedFree \in BOOLEAN /\ sense \in BOOLEAN /\ phase \in {"idle", "marking"}
    /\ scanning \in Ref /\ nextField \in 0..Fields /\ dirty \cup untried \subseteq Thread /\ rescanned \in BOOLEAN

\* Each block is once on the lists of its size, and is white just if it is free.
ListIntegrity ==
    \A l \in List :
        LET all == white[l] \o ecru[l] \o grey[l] \o black[l]
            own == {b \in Block : ListOf(b) = l}
        IN  Members(all) = own /\ Len(all) = Len(InOrder(own)) /\ Members(white[l]) = own \ allocated

\* With the one scan of each stack and the pause that reclaims, that bounds the scans whatever the heap's size.
RescansOnce == IF On("final-pause") THEN ~(rescanned /\ MustRescan) ELSE ~(OutOfWork /\ dirty \ untried # {})

CycleTerminates == []<>(phase = "idle")

Abstract == INSTANCE AbstractCollector
RefinesAbstractCollector == Abstract!Spec

\* The protocol that is proved for any size.  It has the last scan of all stacks that `dirty` stands in for.
WillScan(n, f) == (\E l \in List : n \in Members(grey[l])) \/ (n = scanning /\ f >= nextField)

Proved == INSTANCE MarkingProtocol WITH
    Field <- AnyField, Ref <- AnyNode, Layout <- Layouts, Barrier <- "insertion", RootScan <- "rescan", NewIsBlack <- FALSE,
    Weak <- NoFields, Ambiguous <- FALSE, unscanned <- {}, doomed <- {},
    field <- Padded(field), marking <- Marking, marked <- IF Marking THEN (allocated \ Ecru) \cup {Globals} ELSE {},
    pending <- FieldsIf(WillScan)

RefinesProvedProtocol == Proved!Spec
=============================================================================
