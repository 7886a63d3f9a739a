------------------------------ MODULE MajorCycle ------------------------------
(***************************************************************************)
(* The Metronome's cycle (section 2): mark a snapshot, sweep, defragment.  *)
(* It can be preempted after each field and each object.  It serves with   *)
(* or without a nursery: it leaves `Young` alone, and stands still during  *)
(* an evacuation.  Without one, `Young` is empty and nothing pauses.       *)
(***************************************************************************)
EXTENDS Forwarding, Uniform

CONSTANT Defragment \* whether mature objects move.  Off-beat ones always do.

VARIABLES
    marked,         \* the grey and the black blocks
    grey,           \* the work list.  A set, which covers every order of work.
    scanning,       \* the node whose fields are being scanned, or Null
    nextField,      \* the first field of `scanning` not yet scanned, or 0
    cursor,         \* the next object to sweep or to defragment, or Null
    pause,          \* who has stopped all threads for an evacuation: "nobody", "program" or
                    \* "collector"; "done" while the collector has yet to use the empty nursery
    remembered,     \* the remembered set: a stack of <<node, field>>
    unfixed,        \* the fields of promoted objects that await their scan
    charged         \* the blocks that arraylets have cost the nursery

scanVars     == <<scanning, nextField>>
progressVars == <<phase, scanVars, cursor>>
youngVars    == <<nursery, remembered, unfixed, charged>>
vars == <<objectVars, touchedFree, marked, grey, progressVars, youngVars, pause, ghostVars>>

InitWith(firstNursery) ==
    /\ ObjectsInit /\ touchedFree = FALSE
    /\ phase = "idle" /\ marked = {} /\ grey = {}
    /\ scanning = Null /\ nextField = 0 /\ cursor = Null
    /\ nursery = firstNursery /\ pause = "nobody"
    /\ remembered = <<>> /\ unfixed = {} /\ charged = 0

Marking      == phase = "marking"
NurseryEmpty == Young \cap allocated = {} /\ remembered = <<>>
Unpaused     == pause = "nobody"

Shade(refs) ==
    /\ marked' = marked \cup (refs \cap Block)
    /\ grey' = grey \cup ((refs \cap Block) \ marked)

\* The sweep clears the marks, so behind it a black object is unmarked.
BlackIsMarked(b) == Marking \/ (phase = "sweeping" /\ b >= cursor)

-----------------------------------------------------------------------------
(* The mutator.  An operation and its barrier are one step.  Allocate and  *)
(* Store are in the top modules, which add the nursery's part or do not.   *)

AllocateIn(t, s, b, n) ==
    /\ Make(t, s, b, n)
    /\ LET black == IF Marking THEN On("allocate-black") ELSE b \in Mature /\ BlackIsMarked(b)
       IN  marked' = IF black THEN marked \cup {b} ELSE marked \ {b}
    /\ UNCHANGED <<touchedFree, grey, progressVars, pause>>
    /\ Made(t, s, b)

\* The snapshot barrier, unless a filter skips it.  The overwritten reference may
\* be to from-space, and it is the copy that must be shaded.
StoreShading(t, n, f, v, filtered) ==
    /\ field' = [field EXCEPT ![n][f] = v]
    /\ LET old    == IF Marking /\ On("write-barrier") /\ ~filtered THEN field[n][f] ELSE Null
           target == IF On("shade-copy") THEN Forwarded(old) ELSE old
       IN  Shade({target}) /\ Touch({n, old, target})
    /\ UNCHANGED <<allocated, stack, shapeVars, progressVars, pause>>
    /\ Mirror(Fixed!PlainStore(t, NameOf(n), f, NameOf(v)))

MayStore(t, n, f, v) == CanAccess(t, n, f) /\ v \in Held(t) \cup {Null} /\ Unpaused

SetSlot(t, s, r) ==
    /\ stack' = [stack EXCEPT ![t][s] = r]
    /\ UNCHANGED <<allocated, field, shapeVars, marked, grey, progressVars, youngVars, pause>>

\* The read barrier is eager: no reference to from-space reaches a stack.
Load(t, s, n, f) ==
    /\ CanAccess(t, n, f) /\ Unpaused
    /\ IF On("read-barrier")
       THEN SetSlot(t, s, Forwarded(field[n][f])) /\ Touch({n, field[n][f]})
       ELSE SetSlot(t, s, field[n][f]) /\ Touch({n})
    /\ Mirror(Fixed!PlainLoad(t, s, NameOf(n), f))

Copy(t, s, from) ==
    /\ from # s /\ stack[t][from] # Null /\ Unpaused
    /\ SetSlot(t, s, stack[t][from]) /\ UNCHANGED touchedFree
    /\ Mirror(Fixed!PlainCopy(t, s, from))

Drop(t, s) ==
    /\ stack[t][s] # Null /\ Unpaused
    /\ SetSlot(t, s, Null) /\ UNCHANGED touchedFree
    /\ Mirror(Fixed!PlainDrop(t, s))

-----------------------------------------------------------------------------
(* Marking.  Where 3.1 evacuates the nursery first, no thread runs between *)
(* the end of the evacuation and the step that it was for.                 *)

Evacuated(safeguard) == pause = "done" \/ (Unpaused /\ (On(safeguard) => NurseryEmpty))

BeginMarking ==
    /\ phase = "idle" /\ Evacuated("evacuate-before-roots")
    /\ phase' = "marking" /\ pause' = "nobody"
    /\ LET roots == OnStacks \ Young
       IN  /\ marked' = marked \cup roots /\ Touch(roots)
           /\ grey' = (roots \ marked) \cup IF GlobalRoots > 0 THEN {Globals} ELSE {}
    /\ UNCHANGED <<objectVars, scanVars, cursor, youngVars, ghostVars>>

PickGrey(n) ==
    /\ n \in grey /\ scanning = Null /\ Unpaused
    /\ grey' = grey \ {n} /\ scanning' = n /\ nextField' = 1
    /\ UNCHANGED <<objectVars, touchedFree, marked, phase, cursor, youngVars, pause, ghostVars>>

\* The scan redirects the field, so from-space stays white and the sweep frees it.
ScanField ==
    /\ scanning # Null /\ Unpaused
    /\ LET found  == field[scanning][nextField]
           traced == {found} \ Young
           copies == {Forwarded(r) : r \in traced}
       IN  /\ Shade(copies) /\ Touch({scanning} \cup traced \cup copies)
           /\ field' = IF On("redirect") THEN [field EXCEPT ![scanning][nextField] = Forwarded(found)] ELSE field
    /\ IF nextField + 1 \in FieldsOf(scanning)
       THEN scanning' = scanning /\ nextField' = nextField + 1
       ELSE scanning' = Null /\ nextField' = 0
    /\ UNCHANGED <<allocated, stack, shapeVars, phase, cursor, youngVars, pause, ghostVars>>

OutOfWork == Marking /\ grey = {} /\ scanning = Null

-----------------------------------------------------------------------------
(* The sweep and the defragmentation each walk the objects in address      *)
(* order.  They find the next in a bitmap, so free blocks cost no step.    *)

DefragmentAfter(b) ==
    /\ cursor' = After(b, (allocated' \ Young) \ IF Defragment THEN {} ELSE Mature)
    /\ phase' = IF cursor' = Null THEN "idle" ELSE "defragmenting"

SweepAfter(b) ==
    LET next == After(b, allocated' \ Young)
    IN  IF next = Null THEN DefragmentAfter(Null) ELSE cursor' = next /\ phase' = "sweeping"

FinishMarking ==
    /\ OutOfWork /\ Evacuated("evacuate-before-sweep")
    /\ pause' = "nobody"
    /\ UNCHANGED <<objectVars, touchedFree, marked, grey, scanVars, youngVars>>
    /\ SweepAfter(Null) /\ Freed({})

Walking(activity) ==
    /\ phase = activity /\ Unpaused
    /\ UNCHANGED <<touchedFree, grey, scanVars, youngVars, pause>>

SweepGarbage ==
    /\ Walking("sweeping") /\ cursor \notin marked
    /\ LET dead == WithOldCopies(cursor)
       IN  Free(dead) /\ marked' = marked \ dead /\ SweepAfter(cursor) /\ Freed(dead)

SweepPast ==
    /\ Walking("sweeping") /\ cursor \in marked
    /\ marked' = marked \ {cursor} /\ UNCHANGED objectVars
    /\ SweepAfter(cursor) /\ Freed({})

\* Not in the paper: a barrier follows one forwarding pointer, so an object must
\* stay put while its old copy exists.
Destinations(b) ==
    IF \/ forward[b] # Null
       \/ On("move-once") /\ \E a \in allocated : forward[a] = b
       \/ b \in Mature /\ ~HasRoom(SizeOf(b))
    THEN {} ELSE {d \in Vacancies(SizeOf(b)) : PageOf(d) # PageOf(b)}

\* Any object may go to any other page, which covers every policy.
Relocate(d) ==
    /\ Walking("defragmenting") /\ d \in Destinations(cursor)
    /\ Move(cursor, d, On("keep-from-space"))
    /\ UNCHANGED marked /\ DefragmentAfter(cursor) /\ Moved(cursor, d)

\* An off-beat object is not left if it can move (4.2).
Leave ==
    /\ Walking("defragmenting") /\ (cursor \in Mature \/ Destinations(cursor) = {})
    /\ UNCHANGED <<objectVars, marked>> /\ DefragmentAfter(cursor) /\ Freed({})

MajorStep ==
    \/ BeginMarking \/ ScanField \/ FinishMarking
    \/ \E n \in Node : PickGrey(n)
    \/ SweepGarbage \/ SweepPast
    \/ Leave
    \/ \E d \in Mature : Relocate(d)

-----------------------------------------------------------------------------
TypeOK ==
    /\ HeapTypeOK /\ touchedFree \in BOOLEAN
    /\ length \in [Block -> Length] /\ forward \in [Block -> Ref]
    /\ freeArraylets \subseteq 1..Arraylets
    /\ phase \in {"idle", "marking", "sweeping", "defragmenting"}
    /\ marked \subseteq Block /\ grey \subseteq Node
    /\ scanning \in Node \cup {Null} /\ nextField \in AnyField \cup {0} /\ cursor \in Ref
    /\ nursery \in Nursery \cup {0} /\ pause \in {"nobody", "program", "collector", "done"}
    /\ remembered \in Seq(Node \X AnyField) /\ unfixed \subseteq Mature \X AnyField
    /\ charged \in 0..NurserySize

RECURSIVE WhiteClosure(_, _)
WhiteClosure(from, white) ==
    LET more == ({Home(r) : r \in UNION {Children(b) : b \in from}} \cap white) \ from
    IN  IF more = {} THEN from ELSE WhiteClosure(from \cup more, white)

\* Every white object that a program can reach hangs by white objects from a
\* field that will still be scanned.  Objects in the nursery count as black.
WeakTricolour ==
    LET white == (Block \ marked) \ Young
        rest  == IF scanning = Null THEN {}
                 ELSE {field[scanning][f] : f \in {g \in FieldsOf(scanning) : g >= nextField}}
        ahead == {Home(r) : r \in rest \cup UNION {Children(n) : n \in grey}}
    IN  Marking => Live \cap white \subseteq WhiteClosure(ahead \cap white, white)

CycleTerminates == []<>(phase = "idle")

\* The protocol that is proved for any size.
Known == unfixed \cup {<<Home(remembered[i][1]), remembered[i][2]>> : i \in DOMAIN remembered}

Proved == INSTANCE MovingProtocol WITH
    Field <- AnyField, Ref <- AnyNode, Name <- AnyNode, NoName <- Null,
    Layout <- Layouts, HasNursery <- Nursery # {}, GlobalsName <- Globals,
    field <- Padded(field), fixedField <- Padded(ghostField), fixedStack <- ghostStack,
    forward <- OfBlocks(forward),
    name <- TLCEval((Null :> Null) @@ (Globals :> Globals) @@ ghostName),
    marking <- Marking, marked <- IF Marking THEN marked \cup {Globals} ELSE {},
    pending <- TLCEval([n \in grey |-> Layouts[n]] @@ (scanning :> {f \in Layouts[scanning] : f >= nextField}) @@ NoFields),
    doomed <- {b \in (allocated \ marked) \ Young : phase = "sweeping" /\ b >= cursor},
    young <- Young \cap allocated,
    remembered <- FieldsAmong(Known)

RefinesProvedProtocol == []KeepHistory /\ Proved!Spec
=============================================================================
