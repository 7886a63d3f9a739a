---------------------------- MODULE Conservative ----------------------------
(***************************************************************************)
(* A conservative collector with finalizers (Kaur, Garbage Collection in   *)
(* Real Time Systems, 2009, chapter 6) and weak references, on snapshot    *)
(* marking.                                                                *)
(*                                                                         *)
(* The last two global roots are special: a weak reference, and the        *)
(* registration of a finalizer.  To Mutator's properties they are roots    *)
(* like any other, so nothing that they lead to may be freed.  The         *)
(* collector must first clear the one, as a program could, or run the      *)
(* other.                                                                  *)
(***************************************************************************)
EXTENDS Snapshot, Mutator, Uniform

CONSTANT AmbiguousRoots \* whether a word that is no reference can look like one

ASSUME GlobalRoots >= 2

VARIABLES
    finalizer,  \* "none", "registered", "due" or "running"
    runs        \* how often it has begun since it was registered

finalVars == <<finalizer, runs>>
vars      == <<snapshotVars, finalVars>>

Weak  == <<Globals, GlobalRoots - 1>>
Final == <<Globals, GlobalRoots>>

Traced(place) == place # Weak /\ (place = Final => finalizer # "registered")

Init == MS!Init /\ finalizer = "none" /\ runs = 0

Allocate(t, s, b) == MS!Allocate(t, s, b) /\ UNCHANGED finalVars
Copy(t, s, from)  == MS!Copy(t, s, from) /\ UNCHANGED finalVars
Drop(t, s)        == MS!Drop(t, s) /\ UNCHANGED finalVars

\* A weak referent is outside the snapshot, so reading it needs a barrier.  To load
\* the registered object is to begin its finalizer, which may do anything with it.
Load(t, s, n, f) ==
    /\ PlainLoad(t, s, n, f)
    /\ IF <<n, f>> # Final THEN UNCHANGED finalVars
       ELSE /\ finalizer = "due" /\ runs' = (IF runs < 2 THEN runs + 1 ELSE runs)
            /\ finalizer' = IF On("finalize-once") THEN "running" ELSE "registered"
    /\ LET read == IF <<n, f>> = Weak /\ phase = "marking" /\ On("weak-barrier") THEN {At(Weak)} ELSE {}
       IN  MS!Shade(read) /\ Touch({n} \cup read)
    /\ UNCHANGED progressVars

\* To store an object there registers it.  To store null ends its finalizer.
Store(t, n, f, v) ==
    /\ MS!Store(t, n, f, v)
    /\ IF <<n, f>> # Final THEN UNCHANGED finalVars
       ELSE /\ finalizer = (IF v = Null THEN "running" ELSE "none")
            /\ finalizer' = (IF v = Null THEN "none" ELSE "registered") /\ runs' = 0

-----------------------------------------------------------------------------
BeginMarking == MS!BeginMarking /\ UNCHANGED finalVars
PickGrey(n)  == MS!PickGrey(n) /\ UNCHANGED finalVars
SweepPast    == MS!SweepPast /\ UNCHANGED finalVars

ScanField ==
    /\ scanning # Null /\ UNCHANGED finalVars
    /\ IF Traced(<<scanning, nextField>>) THEN MS!ScanField
       ELSE /\ scanning' = (IF nextField < GlobalRoots THEN scanning ELSE Null)
            /\ nextField' = (IF nextField < GlobalRoots THEN nextField + 1 ELSE 0)
            /\ UNCHANGED <<heapVars, touchedFree, marked, grey, phase, unscanned, sweepAt>>

\* 6.8.  Any word that is scanned may hold the address of any block.
ScanAmbiguous(b) ==
    /\ AmbiguousRoots /\ phase = "marking" /\ (On("validate-roots") => b \in allocated)
    /\ MS!Shade({b}) /\ Touch({b}) /\ UNCHANGED <<heapVars, progressVars, finalVars>>

MustClear == At(Weak) \in Block \ marked /\ On("clear-weak")
MustQueue == At(Final) \in Block \ marked /\ finalizer = "registered"

\* Before the sweep, so that a read during the sweep cannot find the dead.
ClearWeak ==
    /\ MS!OutOfWork /\ MustClear /\ (On("weak-before-final") \/ ~MustQueue)
    /\ field' = [field EXCEPT ![Globals][Weak[2]] = Null]
    /\ UNCHANGED <<allocated, stack, touchedFree, tracerVars, finalVars>>

\* The finalizer needs the object and all that it leads to.
QueueFinalizer ==
    /\ MS!OutOfWork /\ MustQueue /\ (On("weak-before-final") => ~MustClear)
    /\ finalizer' = "due"
    /\ MS!Shade(IF On("mark-finalizable") THEN {At(Final)} ELSE {})
    /\ UNCHANGED <<heapVars, touchedFree, progressVars, runs>>

FinishMarking == ~MustClear /\ ~MustQueue /\ MS!FinishMarking /\ UNCHANGED finalVars
SweepGarbage  == MS!SweepGarbage /\ UNCHANGED finalVars

MutatorStep ==
    \E t \in Thread :
        \/ \E s \in Slot, b \in Block : Allocate(t, s, b)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

CollectorStep ==
    \/ BeginMarking \/ ScanField \/ ClearWeak \/ QueueFinalizer \/ FinishMarking \/ SweepGarbage \/ SweepPast
    \/ \E n \in Node : PickGrey(n)
    \/ \E b \in Block : ScanAmbiguous(b)

Spec == Init /\ [][MutatorStep \/ CollectorStep]_vars /\ WF_vars(CollectorStep)

-----------------------------------------------------------------------------
TypeOK == MS!TypeOK /\ finalizer \in {"none", "registered", "due", "running"} /\ runs \in 0..2

ReachedThrough(Kind(_)) ==
    Closure((OnStacks \cup {field[Globals][f] : f \in {g \in 1..GlobalRoots : Kind(<<Globals, g>>)}}) \ {Null}, Block)

FinalizedOnce       == runs <= 1
FinalizedOnlyIfDead == finalizer = "due" => At(Final) \notin ReachedThrough(LAMBDA place : place # Final)

\* Stronger than GarbageEventuallyFreed.  An ambiguous root defeats both.
WeaklyHeldFreed == \A b \in Block : []<>(b \in allocated => b \in ReachedThrough(Traced))

CycleTerminates == []<>(phase = "idle")

Abstract == INSTANCE AbstractCollector
RefinesAbstractCollector == Abstract!Spec

\* The protocol that is proved for any size.  To it, a registration is a strong field that is scanned last.
WeakFields == FieldsIf(LAMBDA n, f : <<n, f>> = Weak)

Pending(n, f) ==
    IF <<n, f>> = Weak THEN FALSE ELSE MS!WillScan(n, f) \/ (<<n, f>> = Final /\ MS!Marking /\ MustQueue)

Proved == INSTANCE MarkingProtocol WITH
    Field <- AnyField, Ref <- AnyNode, Layout <- Layouts, Barrier <- "deletion", RootScan <- "atomic", NewIsBlack <- TRUE,
    Weak <- WeakFields, Ambiguous <- AmbiguousRoots,
    field <- Padded(field), marking <- MS!Marking, marked <- IF MS!Marking THEN marked \cup {Globals} ELSE {},
    pending <- FieldsIf(Pending), doomed <- {b \in allocated \ marked : sweepAt \in 1..b}

RefinesProvedProtocol == Proved!Spec
=============================================================================
