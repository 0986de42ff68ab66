package dev.lanewise.check.proof;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An {@link Affine} that is worked out only if an address or a branch needs it. */
final class Lazy {
    static final Lazy UNKNOWN = of(null);

    /** Longer chains are worked out at once, to bound the recursion. */
    private static final int MOST_DEPTH = 64;

    private @Nullable Supplier<@Nullable Affine> work;
    private @Nullable Affine value;
    private int depth;

    Lazy(List<Lazy> inputs, Supplier<@Nullable Affine> work) {
        this.work = work;
        for (Lazy input : inputs) {
            depth = Math.max(depth, input.depth + 1);
        }
        if (depth > MOST_DEPTH) {
            get();
        }
    }

    static Lazy of(@Nullable Affine known) {
        Lazy lazy = new Lazy(List.of(), () -> known);
        lazy.get();
        return lazy;
    }

    @Nullable
    Affine get() {
        if (work != null) {
            value = work.get();
            work = null;
            depth = 0;
        }
        return value;
    }
}
