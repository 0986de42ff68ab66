package dev.lanewise.check.sync;

import org.jspecify.annotations.Nullable;

/**
 * A memory, buffer or image barrier, with the masks of synchronization2.
 *
 * @param region what limits its access scopes; null for all memory
 */
public record Barrier(
        long srcStageMask,
        long srcAccessMask,
        long dstStageMask,
        long dstAccessMask,
        @Nullable MemoryRegion region,
        Transition transition) {
    /** What a barrier does to an image's layout. */
    public enum Transition {
        NONE,
        KEEPS_CONTENTS,
        DISCARDS_CONTENTS;

        /** Returns the transition between two {@code VkImageLayout}s. */
        public static Transition of(int oldLayout, int newLayout) {
            return oldLayout == newLayout ? NONE : oldLayout == 0 ? DISCARDS_CONTENTS : KEEPS_CONTENTS;
        }
    }

    /** Creates a barrier on all memory. */
    public Barrier(long srcStageMask, long srcAccessMask, long dstStageMask, long dstAccessMask) {
        this(srcStageMask, srcAccessMask, dstStageMask, dstAccessMask, null, Transition.NONE);
    }

    public Barrier on(MemoryRegion limited) {
        return on(limited, Transition.NONE);
    }

    public Barrier on(MemoryRegion limited, Transition change) {
        return new Barrier(srcStageMask, srcAccessMask, dstStageMask, dstAccessMask, limited, change);
    }
}
