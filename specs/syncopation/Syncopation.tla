----------------------------- MODULE Syncopation -----------------------------
(***************************************************************************)
(* A synchronous nursery over the Metronome (sections 3 to 5).  Read       *)
(* Pages, Forwarding and MajorCycle first.  There is no clock, so a        *)
(* quantum may end after any step.  The rules marked "not in the paper"    *)
(* are explained in docs/findings.md.                                      *)
(***************************************************************************)
EXTENDS MajorCycle

CONSTANT Control    \* "collection" (4.2) or "allocation" (4.1)
ASSUME Control \in {"collection", "allocation"} /\ Nursery # {}

\* Objects grow up from the nursery's start, and the remembered set down from its
\* end (3.1), a block an entry.  Arraylets lower the limit (5.1).
Filled == Cardinality(UNION {b..(b + SizeOf(b) - 1) : b \in Young \cap allocated})
Space  == IF nursery = 0 THEN 0 ELSE NurserySize - Filled - Len(remembered) - charged

-----------------------------------------------------------------------------
(* The mutator.  If the nursery is too full for an operation, the thread   *)
(* evacuates it and tries again.                                           *)

\* 5.1.  Each reference in a pre-tenured arraylet may have to be forwarded.
FullCharge(n) == ArrayletsOf(n) * IF OfReferences /\ On("charge-references") THEN ArrayletSize ELSE 1
Charge(n)     == IF On("charge-arraylets") THEN FullCharge(n) ELSE 0

\* Floodgating (4.1) may begin and end at any time.  Under collection control it
\* is what remains when a handoff finds no reserve, or an array fits no nursery.
FitsNoNursery(n) == ClassOf[n] + FullCharge(n) > NurserySize
Floodgated(n)    == Control = "allocation" \/ nursery = 0 \/ FitsNoNursery(n)

Allocate(t, s, b, n) ==
    /\ b \notin allocated /\ Unpaused
    /\ IF b \in Young
       THEN b = Least(Young) + Filled /\ ClassOf[n] + Charge(n) <= Space /\ charged' = charged + Charge(n)
       ELSE Floodgated(n) /\ b \in Vacancies(ClassOf[n]) /\ UNCHANGED charged
    /\ MayMake(n)
    /\ UNCHANGED <<nursery, remembered, unfixed>> /\ AllocateIn(t, s, b, n)

\* The barrier's range test.  Not in the paper: an off-beat page must fail it.
InRange(r) == r \in IF On("off-beat-barrier") THEN Young ELSE Block \ Mature

\* The filters of 3.1.  Three spare the snapshot barrier, by the holder and the
\* overwritten reference.  The fourth spares the remembered set.
Filtered(n, old) ==
    IF InRange(n) THEN On(IF InRange(old) THEN "filter-young-young" ELSE "filter-young-old")
    ELSE InRange(old) /\ On("filter-old-young")

Records(n, v) ==
    /\ On("remembered-set") /\ nursery # 0 /\ ~InRange(n)
    /\ InRange(v) \/ ~On("filter-old-old")

Store(t, n, f, v) ==
    /\ MayStore(t, n, f, v)
    /\ IF Records(n, v) THEN Space > 0 /\ remembered' = <<<<n, f>>>> \o remembered
       ELSE UNCHANGED remembered
    /\ UNCHANGED <<nursery, unfixed, charged>> /\ StoreShading(t, n, f, v, Filtered(n, field[n][f]))

-----------------------------------------------------------------------------
(* The three occasions for an evacuation (3.1).                            *)

PauseFor(who) ==
    /\ Unpaused /\ ~NurseryEmpty /\ pause' = who
    /\ UNCHANGED <<objectVars, touchedFree, marked, grey, progressVars, youngVars, ghostVars>>

\* At any fill, which covers a full nursery and every virtual size (4.1).
BeginEvacuation     == Unpaused /\ PauseFor("program")
EvacuateBeforeRoots == phase = "idle" /\ On("evacuate-before-roots") /\ PauseFor("collector")
EvacuateBeforeSweep == OutOfWork /\ On("evacuate-before-sweep") /\ PauseFor("collector")

-----------------------------------------------------------------------------
(* The evacuation: the stacks, the remembered set, and then the copies.    *)
(* Copying an object is one step and fixing a field another.               *)

Evacuating == pause \in {"program", "collector"}
Uncopied   == (Young \cap allocated) \ FromSpace
RootsDone  == Evacuating /\ OnStacks \cap Uncopied = {}

\* A promoted object is black.  It is newer than the snapshot, so the marking need not scan it.
\* The barrier tests the spine, so nothing remembers what its arraylets have in the nursery.
Promote(b) ==
    /\ b \in Uncopied /\ Vacancies(SizeOf(b)) # {}
    /\ LET d == Least(Vacancies(SizeOf(b)))
       IN  /\ Move(b, d, TRUE)
           /\ marked' = IF On("promote-black") /\ BlackIsMarked(d) THEN marked \cup {d} ELSE marked \ {d}
           /\ unfixed' = unfixed \cup ({d} \X (FieldsOf(d) \ IF On("scan-arraylets") THEN {} ELSE InArraylets))
           /\ UNCHANGED <<grey, progressVars, nursery, remembered, charged, pause>>
           /\ Moved(b, d)

Fix(place) ==
    /\ At(place) \notin Uncopied
    /\ field' = IF At(place) \in Young THEN [field EXCEPT ![place[1]][place[2]] = Forwarded(@)] ELSE field
    /\ UNCHANGED <<allocated, stack, shapeVars, marked, grey, progressVars, nursery, charged, pause, ghostVars>>

\* Not in the paper: the holder may have been relocated since it was remembered.
Entry == LET e == Head(remembered) IN IF On("forward-remembered") THEN <<Forwarded(e[1]), e[2]>> ELSE e
TouchEntry == Touch({Head(remembered)[1], Entry[1]})

AtEntry == RootsDone /\ remembered # <<>>
AtCopy  == RootsDone /\ remembered = <<>> /\ unfixed # {}

CopyRoot ==
    /\ Evacuating /\ OnStacks \cap Uncopied # {}
    /\ Promote(Least(OnStacks \cap Uncopied)) /\ UNCHANGED touchedFree

CopyRemembered == AtEntry /\ Promote(At(Entry)) /\ TouchEntry
CopyReferent   == AtCopy /\ Promote(At(First(unfixed))) /\ UNCHANGED touchedFree

Resume == pause' = IF pause = "program" THEN "nobody" ELSE "done"

FixRemembered ==
    /\ AtEntry /\ remembered' = Tail(remembered) /\ UNCHANGED unfixed
    /\ Fix(Entry) /\ TouchEntry

FixCopy ==
    /\ AtCopy /\ unfixed' = unfixed \ {First(unfixed)} /\ UNCHANGED <<remembered, touchedFree>>
    /\ Fix(First(unfixed))

\* What is left is dead or copied.  The arraylets of dead arrays are released (5.1).
EndEvacuation ==
    /\ RootsDone /\ remembered = <<>> /\ unfixed = {}
    /\ Free(Young \cap allocated) /\ marked' = marked \ Young /\ charged' = 0 /\ Resume
    /\ UNCHANGED <<touchedFree, grey, progressVars, nursery, remembered, unfixed>>
    /\ Freed(Young \cap allocated)

Reserve == {r \in Nursery \ {nursery} : BlocksOf(r) \cap allocated = {}}

(***************************************************************************)
(* 4.2: the quantum expires.  The nursery becomes an off-beat page as it   *)
(* is, and all work that is left is forgotten: the read barrier and the    *)
(* next marking see to the fields that still point to its old copies.  Not *)
(* in the paper: everything on the page turns black, old copies too, for   *)
(* the current marking may have passed the fields that point to them.      *)
(***************************************************************************)
Handoff ==
    /\ Evacuating /\ Control = "collection" /\ On("syncopation")
    /\ nursery' = After(0, Reserve)
    /\ marked' = (marked \ Young) \cup {b \in Young \cap allocated : On("off-beat-black") /\ BlackIsMarked(b)}
    /\ remembered' = <<>> /\ unfixed' = {} /\ charged' = 0 /\ Resume
    /\ UNCHANGED <<objectVars, touchedFree, grey, progressVars, ghostVars>>

\* The sweep has emptied an off-beat page, and floodgating can end.
OpenNursery ==
    /\ nursery = 0 /\ Reserve # {} /\ Unpaused /\ nursery' = Least(Reserve)
    /\ UNCHANGED <<objectVars, touchedFree, marked, grey, progressVars, remembered, unfixed, charged, pause, ghostVars>>

-----------------------------------------------------------------------------
MutatorStep ==
    \/ BeginEvacuation
    \/ \E t \in Thread :
        \/ \E s \in Slot, b \in Block, n \in Length : Allocate(t, s, b, n)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

CollectorStep == MajorStep \/ EvacuateBeforeRoots \/ EvacuateBeforeSweep

CopyingStep   == CopyRoot \/ CopyRemembered \/ FixRemembered \/ CopyReferent \/ FixCopy \/ EndEvacuation
EvacuatorStep == CopyingStep \/ Handoff \/ OpenNursery

Next == MutatorStep \/ CollectorStep \/ EvacuatorStep

\* The major collector keeps getting time, if only between evacuations.
Spec == InitWith(1) /\ [][Next]_vars /\ SF_vars(CollectorStep) /\ WF_vars(EvacuatorStep)

\* The evacuation will find each field of a live mature object that points into the nursery.
RememberedSetComplete ==
    \A n \in (Live \ Young) \cup {Globals} : \A f \in FieldsOf(n) : field[n][f] \in Young => <<n, f>> \in Known

\* 3.1 and 5.1: the nursery's size bounds every source of an evacuation's work.
EvacuationBounded ==
    LET arraylets == Cardinality(UNION {Owned(b) : b \in Young})
    IN  Filled + Len(remembered) + arraylets * (IF OfReferences THEN ArrayletSize ELSE 1) <= NurserySize
=============================================================================
