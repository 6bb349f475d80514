import OrdinalMMS.Charges
/-! Order an agent's values, and undo that by the picking sequence. -/
namespace OrdinalMMS
open Lean.Grind Std
attribute [local instance] Semiring.natCast
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]
variable {n ℓ m d : Nat} {v : Nat → R} {T c : R}

/-- `rank 0, …, rank (m − 1)` are the m goods, each once, from best to worst. -/
structure Ranking (m : Nat) (v : Nat → R) where
  rank : Nat → Nat
  perm : ((List.range m).map rank).Perm (List.range m)
  ordered : Ordered m fun j => v (rank j)

open Classical in
theorem exists_ranking (m : Nat) (v : Nat → R) : Nonempty (Ranking m v) := by
  let sorted := (List.range m).mergeSort fun a b => v b ≤ v a
  have perm : sorted.Perm (List.range m) := List.mergeSort_perm _ _
  have size : sorted.length = m := by simp [sorted]
  have falls : sorted.Pairwise fun a b => decide (v b ≤ v a) :=
    List.pairwise_mergeSort (by grind) (by grind) _
  clear_value sorted
  have listed : (List.range m).map (sorted.getD · 0) = sorted :=
    List.ext_getElem (by simp [size]) fun i _ h => by simp [h]
  refine ⟨(sorted.getD · 0), by rwa [listed], fun g later le lt => ?_⟩
  rcases Nat.eq_or_lt_of_le le with rfl | before
  · exact le_refl _
  · have := List.pairwise_iff_getElem.mp falls g later (by omega) (by omega) before
    simpa [show g < sorted.length by omega, show later < sorted.length by omega] using this

namespace Ranking
variable (r : Ranking m v)

theorem rank_lt {j : Nat} (h : j < m) : r.rank j < m :=
  List.mem_range.mp (r.perm.subset (List.mem_map_of_mem (List.mem_range.mpr h)))

theorem total_eq (f : Nat → R) : total m (fun j => f (r.rank j)) = total m f := by
  rw [total_eq_sum, total_eq_sum, ← sum_perm (r.perm.map f), List.map_map]; rfl

open Classical in
/-- A trimmed agent stays so when her goods are ordered. -/
theorem trimmed (t : Trimmed ℓ m d v T c) : Trimmed ℓ m d (fun j => v (r.rank j)) T c := by
  obtain ⟨p, labels, light⟩ := t.fits
  refine ⟨fun _ => t.pos _, ⟨fun j => p (r.rank j), fun _ h => labels _ (r.rank_lt h), ?_⟩,
    r.total_eq v ▸ t.rich, t.modest⟩
  intro j hj
  have moved : worth m (fun g => v (r.rank g)) (fun g => p (r.rank g) = j) = worth m v (p · = j) :=
    r.total_eq fun g => @ite _ (p g = j) (propDecidable _) (v g) 0
  exact moved ▸ light j hj

/-- When only k goods are gone, one of her k + 1 best is left. -/
theorem one_is_left (gone : List Nat) (h : gone.length < m) :
    ∃ g < m, g ∉ gone ∧ v (r.rank gone.length) ≤ v g := by
  have pigeonhole (gone best : List Nat) (distinct : best.Nodup) (more : gone.length < best.length) :
      ∃ g ∈ best, g ∉ gone := by
    induction gone generalizing best with
    | nil => simpa using List.exists_mem_of_length_pos more
    | cons a gone ih =>
      obtain ⟨g, left, new⟩ := ih (best.erase a) (distinct.erase a) (by grind)
      have := distinct.mem_erase_iff.mp left
      exact ⟨g, this.2, by simp [this.1, new]⟩
  have distinct : ((List.range (gone.length + 1)).map r.rank).Nodup :=
    (r.perm.nodup_iff.mpr List.nodup_range).sublist ((List.range_sublist.mpr h).map _)
  obtain ⟨g, best, new⟩ := pigeonhole gone _ distinct (by simp)
  obtain ⟨j, hj, rfl⟩ := List.mem_map.mp best
  have hj := List.mem_range.mp hj
  exact ⟨_, r.rank_lt (by omega), new, r.ordered j _ (by omega) h⟩

end Ranking

/-- **The picking sequence.** In turn k, the holder of the k-th ordered good takes one of her k + 1
best. So each agent gets in real goods what she had in ordered ones. -/
theorem picking (v : Fin n → Nat → R) (pos : ∀ i g, 0 ≤ v i g) (r : ∀ i, Ranking m (v i))
    (holder : Nat → Fin n) : ∃ owner : Nat → Fin n,
      ∀ i, worth m (fun j => v i ((r i).rank j)) (holder · = i) ≤ worth m (v i) (owner · = i) := by
  have turns (k : Nat) (hk : k ≤ m) : ∃ (gone : List Nat) (owner : Nat → Fin n), gone.length = k ∧
      ∀ i, worth k (fun j => v i ((r i).rank j)) (holder · = i)
        ≤ worth m (v i) fun g => g ∈ gone ∧ owner g = i := by
    induction k with
    | zero => exact ⟨[], holder, rfl, fun i => worth_nonneg (pos i)⟩
    | succ k ih =>
      obtain ⟨gone, owner, rfl, served⟩ := ih (by omega)
      obtain ⟨pick, real, new, good⟩ := (r (holder gone.length)).one_is_left gone hk
      refine ⟨pick :: gone, fun g => if g = pick then holder gone.length else owner g, rfl, fun i => ?_⟩
      have before := served i
      clear served ih
      rw [worth_succ]
      split
      next hers =>
        refine le_trans ?_ (worth_parts (B := fun g => g ∈ gone ∧ owner g = i) (C := (· = pick))
          (pos i) (by grind))
        rw [worth_single real]; subst hers; grind
      next =>
        exact le_trans (by grind)
          (worth_mono (A := fun g => g ∈ gone ∧ owner g = i) (pos i) (by grind))
  obtain ⟨gone, owner, -, served⟩ := turns m (Nat.le_refl m)
  exact ⟨owner, fun i => le_trans (served i) (worth_mono (pos i) fun _ _ h => h.2)⟩

end OrdinalMMS
