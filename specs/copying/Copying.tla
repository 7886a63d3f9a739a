------------------------------- MODULE Copying ------------------------------
(***************************************************************************)
(* Semispaces (Kaur, Garbage Collection in Real Time Systems, 2009), in    *)
(* three modes.  "stop-the-world" (2.4) and "incremental" (2.5) flip       *)
(* first; in the latter a read barrier keeps the program in to-space.      *)
(* "replicating" (2.6.3) keeps the program in from-space, logs its stores, *)
(* and flips last.                                                         *)
(*                                                                         *)
(* Copying an object is one step and fixing a field another.  Fields are   *)
(* fixed in address order, which is Cheney's.                              *)
(***************************************************************************)
EXTENDS NeverMoves, FiniteSets, Uniform

CONSTANTS Mode, Off
ASSUME Objects = 2 * Capacity /\ Mode \in {"stop-the-world", "incremental", "replicating"}

VARIABLES
    phase,      \* "idle", "rooting", "copying", "draining" or "flipping"
    space,      \* 0 or 1: the half in which the program allocates
    unfixed,    \* the places in to-space that may still point to from-space
    replica,    \* replica[b]: the copy that the program does not see yet, or Null
    log,        \* the places written since their objects were replicated
    taken       \* the part of the log that the collector is applying

workVars == <<unfixed, log, taken>>
vars     == <<heapVars, touchedFree, forward, replica, phase, space, workVars, fixedVars, ghostName>>

On(safeguard) == safeguard \notin Off
Replicating   == Mode = "replicating"
NoBlocks      == [b \in Block |-> Null]

Half(i) == (i * Capacity + 1)..((i + 1) * Capacity)
From    == IF phase = "idle" THEN {} ELSE Half(IF Replicating THEN space ELSE 1 - space)
To      == Half(IF Replicating THEN 1 - space ELSE space)
Top(half) == Least(half \ allocated)

CopyOf(b)   == IF Replicating THEN replica[b] ELSE forward[b]
Uncopied(r) == r \in From \cap allocated /\ CopyOf(r) = Null
Current(r)  == IF r \in From /\ CopyOf(r) # Null THEN CopyOf(r) ELSE r

Init ==
    /\ MovingInit /\ touchedFree = FALSE /\ replica = NoBlocks
    /\ phase = "idle" /\ space = 0 /\ unfixed = {} /\ log = {} /\ taken = {}

\* An old copy that forwards is cleared, so that its past does not multiply the states.
Evacuate(b) ==
    LET d == Top(To)
    IN  /\ allocated' = allocated \cup {d} /\ unfixed' = unfixed \cup ({d} \X FieldsOf(d))
        /\ field' = [field EXCEPT ![d] = field[b], ![b] = IF Replicating THEN @ ELSE Blank(b)]
        /\ IF Replicating THEN replica' = [replica EXCEPT ![b] = d] /\ UNCHANGED forward
           ELSE forward' = [forward EXCEPT ![b] = d] /\ UNCHANGED replica

NamesAfter(b) == IF Replicating THEN ghostName ELSE Renamed(b, Top(To))
NoCopy        == UNCHANGED <<allocated, forward, replica, unfixed>>

-----------------------------------------------------------------------------
MayRun ==
    /\ phase \in IF Mode = "stop-the-world" THEN {"idle"} ELSE {"idle", "copying", "draining"}
    /\ UNCHANGED <<phase, space, taken>>

\* To-space must keep room for all that may yet be copied.
Allocate(t, s, b) ==
    /\ MayRun /\ Cardinality(IF Replicating THEN allocated \cap Half(space) ELSE allocated \ FromSpace) < Capacity
    /\ b = Top(Half(space)) /\ allocated' = allocated \cup {b}
    /\ field' = [field EXCEPT ![b] = Blank(b)] /\ stack' = [stack EXCEPT ![t][s] = b]
    /\ UNCHANGED <<touchedFree, forward, replica, unfixed, log>> /\ Born(t, s, b)

Load(t, s, n, f) ==
    /\ MayRun /\ CanAccess(t, n, f) /\ Touch({n}) /\ UNCHANGED log
    /\ LET r       == field[n][f]
           barrier == ~Replicating /\ On("read-barrier")
           mirror  == Fixed!PlainLoad(t, s, NameOf(n), f)
       IN  IF barrier /\ Uncopied(r)
           THEN Evacuate(r) /\ stack' = [stack EXCEPT ![t][s] = Top(To)] /\ History(mirror, NamesAfter(r))
           ELSE /\ NoCopy /\ UNCHANGED field /\ History(mirror, ghostName)
                /\ stack' = [stack EXCEPT ![t][s] = IF barrier THEN Current(r) ELSE r]

Store(t, n, f, v) ==
    /\ MayRun /\ CanAccess(t, n, f) /\ v \in Held(t) \cup {Null}
    /\ field' = [field EXCEPT ![n][f] = v] /\ Touch({n}) /\ NoCopy /\ UNCHANGED stack
    /\ log' = IF n \in Block /\ replica[n] # Null /\ On("mutation-log") THEN log \cup {<<n, f>>} ELSE log
    /\ History(Fixed!PlainStore(t, NameOf(n), f, NameOf(v)), ghostName)

SetSlot(t, s, r) == MayRun /\ stack' = [stack EXCEPT ![t][s] = r] /\ NoCopy /\ UNCHANGED <<field, touchedFree, log>>

Copy(t, s, from) ==
    from # s /\ stack[t][from] # Null /\ SetSlot(t, s, stack[t][from]) /\ History(Fixed!PlainCopy(t, s, from), ghostName)

Drop(t, s) == stack[t][s] # Null /\ SetSlot(t, s, Null) /\ History(Fixed!PlainDrop(t, s), ghostName)

-----------------------------------------------------------------------------
Enter(next) == phase' = next /\ UNCHANGED <<heapVars, touchedFree, forward, replica, fixedVars, ghostName>>

BeginCopying ==
    /\ phase = "idle" /\ UNCHANGED <<log, taken>>
    /\ IF Replicating THEN Enter("copying") /\ UNCHANGED <<space, unfixed>>
       ELSE Enter("rooting") /\ space' = 1 - space /\ unfixed' = {Globals} \X FieldsOf(Globals)

\* Replication cannot fix the global roots before the flip, so they go with the stacks.
Roots ==
    IF ~Replicating THEN (IF phase = "rooting" THEN OnStacks ELSE {})
    ELSE IF phase = "copying" \/ (phase = "flipping" /\ On("rescan-roots")) THEN OnStacks \cup Children(Globals) ELSE {}

UncopiedRoots == {r \in Roots : Uncopied(r)}

CopyRoot ==
    /\ UncopiedRoots # {}
    /\ LET b == Least(UncopiedRoots)
       IN  /\ Evacuate(b) /\ History(UNCHANGED fixedVars, NamesAfter(b))
           /\ stack' = [t \in Thread |-> [s \in Slot |-> IF stack[t][s] = b /\ ~Replicating THEN Top(To) ELSE stack[t][s]]]
    /\ UNCHANGED <<touchedFree, phase, space, log, taken>>

EndRoots == phase = "rooting" /\ UncopiedRoots = {} /\ Enter("copying") /\ UNCHANGED <<space, workVars>>

Working == phase \notin {"idle", "rooting"} /\ UncopiedRoots = {}
Within  == UNCHANGED <<stack, touchedFree, phase, space, log>>

CopyReferent ==
    /\ Working /\ unfixed # {} /\ Uncopied(At(First(unfixed)))
    /\ Evacuate(At(First(unfixed))) /\ History(UNCHANGED fixedVars, NamesAfter(At(First(unfixed))))
    /\ Within /\ UNCHANGED taken

FixField ==
    /\ Working /\ unfixed # {} /\ ~Uncopied(At(First(unfixed)))
    /\ LET p == First(unfixed) IN field' = [field EXCEPT ![p[1]][p[2]] = Current(@)] /\ unfixed' = unfixed \ {p}
    /\ Within /\ UNCHANGED <<allocated, forward, replica, taken, fixedVars, ghostName>>

ApplyLog ==
    /\ Working /\ unfixed = {} /\ taken # {}
    /\ LET p == First(taken)
       IN  /\ field' = [field EXCEPT ![replica[p[1]]][p[2]] = At(p)]
           /\ unfixed' = {<<replica[p[1]], p[2]>>} /\ taken' = taken \ {p}
    /\ Within /\ UNCHANGED <<allocated, forward, replica, fixedVars, ghostName>>

OutOfWork == Working /\ unfixed = {} /\ taken = {}

\* The log is applied once beside the program, which could fill it for ever, and then once with all threads stopped.
TakeLog ==
    /\ Replicating /\ OutOfWork /\ phase # "flipping"
    /\ Enter(IF phase = "copying" THEN "draining" ELSE "flipping")
    /\ taken' = log /\ log' = {} /\ UNCHANGED <<space, unfixed>>

\* Frees from-space.  For replication it is also the flip.
EndCycle ==
    /\ OutOfWork /\ (Replicating => phase = "flipping")
    /\ LET Flipped(r)  == IF Replicating THEN Current(r) ELSE r
           Original(d) == {b \in From : replica[b] = d}
       IN  /\ stack' = [t \in Thread |-> [s \in Slot |-> Flipped(stack[t][s])]]
           /\ field' = [n \in Node |-> IF n \in From THEN Blank(n)
                                       ELSE IF n = Globals THEN [f \in FieldsOf(n) |-> Flipped(field[n][f])] ELSE field[n]]
           /\ History(Reclaims({b \in From : replica[b] = Null}),
                      [b \in Block |-> IF b \in From THEN Null
                                       ELSE IF Original(b) # {} THEN ghostName[Least(Original(b))] ELSE ghostName[b]])
    /\ allocated' = allocated \ From /\ forward' = NoBlocks /\ replica' = NoBlocks
    /\ phase' = "idle" /\ space' = (IF Replicating THEN 1 - space ELSE space)
    /\ UNCHANGED <<touchedFree, workVars>>

MutatorStep ==
    \E t \in Thread :
        \/ \E s \in Slot, b \in Block : Allocate(t, s, b)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

CollectorStep == BeginCopying \/ CopyRoot \/ EndRoots \/ CopyReferent \/ FixField \/ ApplyLog \/ TakeLog \/ EndCycle

Spec == Init /\ [][MutatorStep \/ CollectorStep]_vars /\ WF_vars(CollectorStep)

-----------------------------------------------------------------------------
TypeOK ==
    /\ HeapTypeOK /\ touchedFree \in BOOLEAN /\ space \in {0, 1}
    /\ forward \in [Block -> Ref] /\ replica \in [Block -> Ref]
    /\ unfixed \cup log \cup taken \subseteq Node \X AnyField

NoLiveFreed       == AllAllocated
ContentsPreserved == []Faithful

\* The to-space invariant; for replication, the from-space invariant.
OneSpaceInvariant == phase # "rooting" => OnStacks \subseteq Half(space)

CycleTerminates == []<>(phase = "idle")

\* The protocol that is proved for any size.
Proved == INSTANCE CopyingProtocol WITH
    Field <- AnyField, Ref <- AnyNode, Layout <- Layouts, field <- Padded(field),
    phase <- IF phase \in {"idle", "rooting"} THEN phase ELSE "copying",
    from <- From \cap allocated, copy <- OfBlocks(IF Replicating THEN replica ELSE forward),
    unfixed <- FieldsAmong(unfixed), log <- FieldsAmong(log \cup taken)

RefinesProvedProtocol == Proved!Spec
=============================================================================
