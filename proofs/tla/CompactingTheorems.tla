------------------------- MODULE CompactingTheorems -------------------------
(***************************************************************************)
(* Snapshot marking with compaction never lets the program reach a free    *)
(* block, and never changes what the program sees.  During a compaction,   *)
(* each reference leads to an object by its old address or by its new one, *)
(* according to whether its holder has been updated.                       *)
(***************************************************************************)
EXTENDS MarkingInvariants, CompactingProtocol, Naming

VARIABLES
    seenField, seenStack, seen, \* history: the heap and its nodes, when the program last could run
    origin                      \* history: origin[b] is the block that the object in b had then

seenVars == <<seenField, seenStack, seen, origin>>

SeenTyped ==
    /\ seenField \in [Ref -> [Field -> Ref]] /\ seenStack \in [Thread -> [Slot -> Ref]]
    /\ seen \subseteq Ref /\ origin \in [Ref -> Ref]

Sees == seenField = field /\ seenStack = stack /\ seen = Kept /\ origin = [b \in Ref |-> b]

Runs(history)  == Running /\ UNCHANGED compactVars /\ With(Sees' /\ history)
Collects       == Runs(UNCHANGED fixedVars)
Compacts(from) == With(UNCHANGED <<seenField, seenStack, seen, fixedVars>> /\ origin' = from)

\* The names go to the new blocks when the program does.
Renames ==
    /\ name' = [b \in Ref |-> IF b \in allocated THEN name[origin[b]] ELSE name[b]]
    /\ UNCHANGED <<fixedField, fixedStack>> /\ Sees'

RecordedNext ==
    \/ \E t \in Thread, s \in Slot, r \in Ref :
          \/ SetSlot(t, s, r) /\ Runs(FixedSet(t, s, r) /\ UNCHANGED name)
          \/ Allocate(t, s, r) /\ Runs(FixedAllocate(t, s, r))
    \/ \E t \in Thread, n \in Ref, f \in Field :
          \/ \E s \in Slot : Load(t, s, n, f) /\ Runs(FixedLoad(t, s, n, f) /\ UNCHANGED name)
          \/ \E v \in Ref : Store(t, n, f, v) /\ Runs(FixedStore(t, n, f, v) /\ UNCHANGED name)
    \/ (BeginMarking /\ Collects) \/ (ScanAmbiguous /\ Collects) \/ (FinishMarking /\ Collects) \/ (Sweep /\ Collects)
    \/ \E t \in Thread : ScanStack(t) /\ Collects
    \/ \E n \in Ref, f \in Field : (ScanField(n, f) /\ Collects) \/ (ClearWeak(n, f) /\ Collects)
    \/ (UpdateStacks /\ Compacts(origin)) \/ (Resume /\ With(Renames))
    \/ \E b \in Ref :
          \/ UpdateNode(b) /\ Compacts(origin)
          \/ \E to \in Ref : (Plan(b, to) /\ Compacts(origin)) \/ (Move(b, to) /\ Compacts([origin EXCEPT ![to] = origin[b]]))

LEMMA NoStepIsLeftOut == ~KeepsHistory /\ CompactNext => RecordedNext OMITTED

-----------------------------------------------------------------------------
PlanIsSound ==
    /\ ~Running => ~marking /\ doomed = {}
    /\ leaving \subseteq allocated /\ updated \subseteq allocated \cup {Globals}
    /\ target[Null] = Null /\ target[Globals] = Null
    /\ \A b \in leaving : target[b] \notin {Null, Globals}

SeenWhileRunning == Running => Sees

\* Each object that the program saw is in one block: its old one, or else the one that was planned.
ObjectsAreFollowed ==
    ~Running => /\ Globals \in seen /\ origin[Globals] = Globals /\ Null \notin seen
                /\ \A b \in allocated : origin[b] \in seen \ {Globals} /\ b = IF b \in leaving THEN origin[b] ELSE Updated(origin[b])
                /\ \A b \in allocated \ leaving : origin[b] \notin leaving
                /\ \A r \in seen \ {Globals} : r \in leaving \/ (Updated(r) \in allocated \ leaving /\ origin[Updated(r)] = r)

Leads(r, isUpdated) == IF isUpdated THEN Updated(r) ELSE r

ReferencesLead ==
    ~Running => /\ \A t \in Thread, s \in Slot : stack[t][s] = Leads(seenStack[t][s], stacksUpdated)
                /\ \A n \in Kept, f \in Field : field[n][f] = Leads(seenField[origin[n]][f], n \in updated)

SeenIsClosed ==
    ~Running => /\ \A t \in Thread, s \in Slot : seenStack[t][s] \in seen \cup {Null}
                /\ \A n \in seen, f \in Field : seenField[n][f] \in seen \cup {Null}

NamesAreApart == NamesStay /\ Apart(seen)
Faithful      == Agree(seenStack, seenField, seen)

ClosedWhileRunning == Running => KeptIsClosed

CompactionInv ==
    /\ Tidy /\ ClosedWhileRunning /\ AllScanned /\ OldEdgesKept /\ StacksPromised /\ FieldsPromised
    /\ PlanIsSound /\ SeenWhileRunning /\ ObjectsAreFollowed /\ ReferencesLead /\ SeenIsClosed /\ NamesAreApart /\ Faithful

Compacting ==
    /\ Typed /\ CompactTyped /\ HistoryTyped /\ SeenTyped /\ FixedTyped
    /\ Init /\ Running /\ edge0 = field /\ garbage0 = {} /\ Sees /\ FixedInit
    /\ [][RecordedNext /\ Record /\ Typed' /\ CompactTyped' /\ HistoryTyped' /\ SeenTyped' /\ FixedTyped'
         ]_<<vars, compactVars, edge0, garbage0, seenVars, fixedVars>>

NoLiveFreed       == Running => ReachableIsAllocated
ContentsPreserved == Running => Agree(stack, field, Reachable) /\ Apart(Reachable)

THEOREM Compaction == Settings /\ KeepsHistory /\ Compacting => [](CompactionInv /\ NoLiveFreed /\ ContentsPreserved)
=============================================================================
