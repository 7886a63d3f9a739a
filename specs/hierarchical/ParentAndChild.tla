--------------------------- MODULE ParentAndChild ---------------------------
(***************************************************************************)
(* The smallest tree: a root and a child, with one block each.  The models *)
(* beside it need this module because a .cfg cannot hold a sequence.       *)
(***************************************************************************)
EXTENDS Hierarchical

TheParents  == <<0, 1>>
TheHomes    == <<1, 2>>
NoSchedules == <<<<>>, <<>>, <<>>>>
NoPriority  == <<0, 0, 0>>
=============================================================================
