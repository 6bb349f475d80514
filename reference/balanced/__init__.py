"""Algorithm 2: Lone Divider with ℓ-balanced bundles (Section 4).

Read `algorithm.py`, then `divider.py`, then `case_3.py`. All values below are those of the divider,
whom the paper calls Alice. The good g_j is at position j − 1, and the best good comes first.

    Code           Paper      Meaning
    T              ℓ          Her share: the total of her ℓ least valuable MMS bundles. A bundle
                              worth T is acceptable, and what it has beyond T is its waste.
    c              ℓ − x      The value of her ℓ-th least valuable MMS bundle. After scaling, no
                              MMS bundle is worth more.
    delta          ℓ(ℓ−1−x)   ℓc − T, the most that an ℓ-tuple can waste.
    groups         G₁ … G_ℓ   The ℓn best goods, in runs of n. An ℓ-tuple has one good of each.
    h              h          The number of high-value goods, which are worth more than c/2.
    len(taken)     k          The number of bundles that were given away before her turn.
    k_prime        k′         k, plus the number of bundles that she builds in Step 0.
    H_minus        H₋         The remaining high-value goods outside G₁ … G_ℓ.
    R[j], r[j]     R_j, r_j   The rest of the MMS bundle of the high-value good g_j, and its value.

The paper scales T to ℓ. We keep T and c as they are, so that the same code runs in any units.
"""
