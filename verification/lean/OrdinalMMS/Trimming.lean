import OrdinalMMS.Statement
import OrdinalMMS.Charges
/-! From the definitions of the statement to a trimmed agent, whose values are no higher. -/
namespace OrdinalMMS
open Lean.Grind Std
attribute [local instance] Semiring.natCast
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]
variable [DecidableLE R] {ℓ m d : Nat}

theorem mem_partitions (p : Partition m d) : p ∈ partitions m d := by
  induction m with
  | zero => exact List.mem_singleton.mpr (funext nofun)
  | succ m ih =>
    refine List.mem_flatMap.mpr ⟨fun g => p g.succ, ih _, List.mem_map.mpr ⟨p 0, by simp, ?_⟩⟩
    funext g; cases g using Fin.cases <;> simp

/-- The fold in `share` gives the largest member of a list, or 0. -/
theorem fold_is_largest (l : List R) :
    let most := l.foldr (fun x most => if x ≤ most then most else x) 0
    (∀ x ∈ l, x ≤ most) ∧ (most = 0 ∨ most ∈ l) := by
  induction l with
  | nil => simp
  | cons x l ih =>
    simp only [List.foldr_cons, List.mem_cons] at *
    generalize l.foldr _ (0 : R) = most at *
    exact ⟨fun y hy => by have := ih.1 y; grind, by grind⟩

theorem share_is_maximal (v : Fin m → R) (p : Partition m d) : worstBundles ℓ v p ≤ share ℓ d v :=
  (fold_is_largest _).1 _ (List.mem_map_of_mem (mem_partitions p))

theorem share_is_attained (ℓ d : Nat) (v : Fin m → R) :
    share ℓ d v = 0 ∨ ∃ p : Partition m d, worstBundles ℓ v p = share ℓ d v :=
  (fold_is_largest _).2.imp id fun h => (List.mem_map.mp h).imp fun _ => And.right

/-- Her values, with worthless goods after the real ones. -/
def padded (v : Fin m → R) (g : Nat) : R := if h : g < m then v ⟨g, h⟩ else 0

theorem padded_nonneg {v : Fin m → R} (pos : ∀ g, 0 ≤ v g) (g : Nat) : 0 ≤ padded v g := by
  unfold padded; split
  · exact pos _
  · exact le_refl _

theorem total_eq_sum_fin (f : Nat → R) : total m f = ((List.finRange m).map fun g => f g.val).sum := by
  rw [total_eq_sum]; congr 1
  exact List.ext_getElem (by simp) (by simp)

/-- The statement's bundle is the proofs' set, however many worthless goods are added. -/
theorem bundleValue_eq_worth {M : Nat} (le : m ≤ M) (v : Fin m → R) (p : Partition m d) (j : Fin d)
    {B : Nat → Prop} (same : ∀ g : Fin m, B g ↔ p g = j) :
    bundleValue v p j = worth M (padded v) B := by
  rw [worth, total_shorten le (by grind [padded]), total_eq_sum_fin, bundleValue]
  induction List.finRange m with
  | nil => rfl
  | cons g rest ih =>
    have : padded v g = v g := dif_pos g.isLt
    have := same g
    by_cases h : p g = j <;> simp [h, ih] <;> grind

/-- Let c be the ℓ-th least of some numbers, and count none for more than c. Then the ℓ least are
counted in full, and each of the others as c. -/
theorem capped_sum (l : List R) (ascending : l.Pairwise (· ≤ ·)) (k : Nat) (hk : k < l.length) :
    (l.take (k + 1)).sum ≤ ((k + 1 : Nat) : R) * l[k] ∧
    (l.take (k + 1)).sum + (l.length : R) * l[k]
      = (l.map fun x => if x ≤ l[k] then x else l[k]).sum + ((k + 1 : Nat) : R) * l[k] := by
  induction l generalizing k with
  | nil => simp at hk
  | cons x l ih =>
    obtain ⟨least, ascending⟩ := List.pairwise_cons.mp ascending
    cases k with
    | zero =>
      have rest : (l.map fun y => if y ≤ x then y else x).sum = (l.length : R) * x := by
        clear ih ascending hk ‹(x :: l).Pairwise _›
        induction l with
        | nil => simp only [List.map_nil, List.sum_nil, List.length_nil, Semiring.natCast_zero]; grind
        | cons y l ih =>
          have := ih fun z hz => least z (List.mem_cons_of_mem _ hz)
          have := least y (by simp)
          simp only [List.map_cons, List.sum_cons, List.length_cons, Semiring.natCast_succ]
          clear least ih; grind
      simp only [List.getElem_cons_zero, List.take_succ_cons, List.take_zero, List.sum_cons,
        List.sum_nil, List.map_cons, List.length_cons, rest, Semiring.natCast_succ,
        Semiring.natCast_zero]
      clear least ih rest; grind
    | succ k =>
      have hk : k < l.length := by simpa using hk
      have ih := ih ascending k hk
      have below := least l[k] (List.getElem_mem hk)
      simp only [List.getElem_cons_succ, List.take_succ_cons, List.sum_cons, List.map_cons,
        List.length_cons, if_pos below, Semiring.natCast_succ] at *
      clear least; grind

/-- Scale each bundle that is worth more than c down to c. -/
theorem exists_capped {M : Nat} {v : Nat → R} (pos : ∀ g, 0 ≤ v g) (p : Nat → Nat) {c : R}
    (hc : 0 ≤ c) : ∃ u : Nat → R, (∀ g, 0 ≤ u g ∧ u g ≤ v g) ∧ ∀ j,
      worth M u (p · = j) = if worth M v (p · = j) ≤ c then worth M v (p · = j) else c := by
  have scaling (x : R) : ∃ a : R, 0 ≤ a ∧ a ≤ 1 ∧ a * x = if x ≤ c then x else c := by
    by_cases h : x ≤ c
    · exact ⟨1, by grind⟩
    have inverse : 0 ≤ x⁻¹ := Field.IsOrdered.inv_nonneg_iff.mpr (by grind)
    have cancel : x * x⁻¹ = 1 := Field.mul_inv_cancel (by grind)
    have := OrderedRing.mul_le_mul_of_nonneg_right (show c ≤ x by grind) inverse
    exact ⟨c * x⁻¹, OrderedRing.mul_nonneg hc inverse, cancel ▸ this, by grind⟩
  obtain ⟨a, scales⟩ := Classical.axiomOfChoice fun j => scaling (worth M v (p · = j))
  refine ⟨fun g => a (p g) * v g, fun g => ⟨OrderedRing.mul_nonneg (scales _).1 (pos g), ?_⟩, ?_⟩
  · have := OrderedRing.mul_le_mul_of_nonneg_right (scales (p g)).2.1 (pos g)
    rwa [Semiring.one_mul] at this
  · intro j
    rw [← (scales j).2.2, worth, worth, ← total_mul]
    exact total_congr fun g _ => by clear scales scaling; grind

/-- An agent's values can be lowered until she is trimmed, with her share as her threshold. -/
theorem exists_trimmed {M : Nat} (le : m ≤ M) (hℓ : 1 ≤ ℓ) (hd : ℓ ≤ d) (v : Fin m → R)
    (pos : ∀ g, 0 ≤ v g) :
    ∃ u c, (∀ g, u g ≤ padded v g) ∧ Trimmed ℓ M d u (share ℓ d v) c := by
  obtain none | ⟨best, attained⟩ := share_is_attained ℓ d v
  · -- With a share of 0, she may as well value nothing.
    refine ⟨fun _ => 0, 0, padded_nonneg pos, fun _ => le_refl _,
      ⟨fun _ => 0, fun _ _ => by show 0 < d; omega, fun _ _ => ?_⟩, ?_, by grind⟩
    · rw [worth, total_zero] <;> grind
    · rw [total_zero] <;> grind
  -- The worthless goods join the first bundle of her best partition.
  let p (g : Nat) : Nat := if h : g < m then best ⟨g, h⟩ else 0
  have labels (g) (_ : g < M) : p g < d := by grind
  have values (j : Fin d) : bundleValue v best j = worth M (padded v) (p · = j) :=
    bundleValue_eq_worth le v best j fun g => by simp [p, Fin.ext_iff]
  clear_value p
  -- c is the value of its ℓ-th least valuable bundle.
  obtain ⟨k, rfl⟩ : ∃ k, ℓ = k + 1 := ⟨ℓ - 1, by omega⟩
  rw [← attained, worstBundles]
  have perm := List.mergeSort_perm ((List.finRange d).map (bundleValue v best)) (· ≤ ·)
  have ascending := List.pairwise_mergeSort (le := fun a b : R => a ≤ b) (by grind) (by grind)
    ((List.finRange d).map (bundleValue v best))
  generalize List.mergeSort _ _ = sorted at perm ascending
  have size : sorted.length = d := by simpa using perm.length_eq
  have hk : k < sorted.length := by omega
  obtain ⟨modest, rich⟩ := capped_sum sorted (by simpa using ascending) k hk
  have hc : 0 ≤ sorted[k] := by
    obtain ⟨j, -, same⟩ := List.mem_map.mp (perm.subset (List.getElem_mem hk))
    exact same ▸ values j ▸ worth_nonneg (padded_nonneg pos)
  generalize sorted[k] = c at modest rich hc
  obtain ⟨u, lower, capped⟩ := exists_capped (M := M) (padded_nonneg pos) p hc
  refine ⟨u, c, fun g => (lower g).2, fun g => (lower g).1, ⟨p, labels, fun j _ => ?_⟩, ?_, modest⟩
  · rw [capped]; split
    · assumption
    · exact le_refl _
  · rw [size, sum_perm (perm.map _), List.map_map] at rich
    rw [rich, ← total_bundles labels, total_eq_sum_fin]
    simp only [capped, Function.comp_def, values]
    exact le_refl _

end OrdinalMMS
