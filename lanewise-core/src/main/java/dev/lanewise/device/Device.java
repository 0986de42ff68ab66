package dev.lanewise.device;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One GPU that Vulkan allows. Immutable; start from {@link #DEFAULT} and change what matters. */
public final class Device {
    /** The largest subgroup size that Vulkan allows. */
    public static final int MAX_SUBGROUP_SIZE = 128;

    /** Subgroups of 32 lanes, and the first value of every other choice. */
    public static final Device DEFAULT = new Device(
            32,
            Layout.LINEAR,
            Fill.FULL,
            Helpers.ACTIVE,
            Discard.TERMINATE,
            Order.FORWARD,
            Packing.DENSE,
            Arrangement.ROWS,
            0);

    private final int subgroupSize;
    private final Layout layout;
    private final Fill fill;
    private final Helpers helpers;
    private final Discard discard;
    private final Order order;
    private final Packing packing;
    private final Arrangement arrangement;
    private final long seed;

    private Device(
            int subgroupSize,
            Layout layout,
            Fill fill,
            Helpers helpers,
            Discard discard,
            Order order,
            Packing packing,
            Arrangement arrangement,
            long seed) {
        this.subgroupSize = subgroupSize;
        this.layout = Objects.requireNonNull(layout);
        this.fill = Objects.requireNonNull(fill);
        this.helpers = Objects.requireNonNull(helpers);
        this.discard = Objects.requireNonNull(discard);
        this.order = Objects.requireNonNull(order);
        this.packing = Objects.requireNonNull(packing);
        this.arrangement = Objects.requireNonNull(arrangement);
        this.seed = seed;
    }

    /** Returns the number of lanes in a subgroup. */
    public int subgroupSize() {
        return subgroupSize;
    }

    /** Returns the order in which invocations get their lanes. */
    public Layout layout() {
        return layout;
    }

    /** Returns how full subgroups are. */
    public Fill fill() {
        return fill;
    }

    /** Returns whether helpers take part in subgroup operations. */
    public Helpers helpers() {
        return helpers;
    }

    /** Returns what {@code OpKill} does. */
    public Discard discard() {
        return discard;
    }

    /** Returns the order in which workgroups and subgroups run. */
    public Order order() {
        return order;
    }

    /** Returns how fragment quads are packed into subgroups. */
    public Packing packing() {
        return packing;
    }

    /** Returns which lanes hold which elements of a cooperative matrix. */
    public Arrangement arrangement() {
        return arrangement;
    }

    /** Returns the seed of {@link Layout#SHUFFLED}. */
    public long seed() {
        return seed;
    }

    /**
     * Returns a copy with another subgroup size.
     *
     * @throws IllegalArgumentException unless the size is a power of two from 1 to 128
     */
    public Device withSubgroupSize(int subgroupSize) {
        if (subgroupSize < 1 || subgroupSize > MAX_SUBGROUP_SIZE || Integer.bitCount(subgroupSize) != 1) {
            throw new IllegalArgumentException(
                    "the subgroup size must be a power of two from 1 to 128, not " + subgroupSize);
        }
        return new Device(subgroupSize, layout, fill, helpers, discard, order, packing, arrangement, seed);
    }

    /** Returns a copy with another layout. */
    public Device withLayout(Layout layout) {
        return new Device(subgroupSize, layout, fill, helpers, discard, order, packing, arrangement, seed);
    }

    /** Returns a copy with another fill. */
    public Device withFill(Fill fill) {
        return new Device(subgroupSize, layout, fill, helpers, discard, order, packing, arrangement, seed);
    }

    /** Returns a copy that treats helpers in another way. */
    public Device withHelpers(Helpers helpers) {
        return new Device(subgroupSize, layout, fill, helpers, discard, order, packing, arrangement, seed);
    }

    /** Returns a copy that treats {@code OpKill} in another way. */
    public Device withDiscard(Discard discard) {
        return new Device(subgroupSize, layout, fill, helpers, discard, order, packing, arrangement, seed);
    }

    /** Returns a copy that runs workgroups and subgroups in another order. */
    public Device withOrder(Order order) {
        return new Device(subgroupSize, layout, fill, helpers, discard, order, packing, arrangement, seed);
    }

    /** Returns a copy that packs quads in another way. */
    public Device withPacking(Packing packing) {
        return new Device(subgroupSize, layout, fill, helpers, discard, order, packing, arrangement, seed);
    }

    /** Returns a copy that arranges cooperative matrices in another way. */
    public Device withArrangement(Arrangement arrangement) {
        return new Device(subgroupSize, layout, fill, helpers, discard, order, packing, arrangement, seed);
    }

    /** Returns a copy with another seed. */
    public Device withSeed(long seed) {
        return new Device(subgroupSize, layout, fill, helpers, discard, order, packing, arrangement, seed);
    }

    /** Returns the command-line flags that select this device: size and layout, then what is not the default. */
    public String flags() {
        return "--subgroup-size " + subgroupSize + " --layout " + word(layout)
                + flag("fill", fill) + flag("helpers", helpers) + flag("discard", discard)
                + flag("order", order) + flag("packing", packing) + flag("arrangement", arrangement)
                + (seed == 0 ? "" : " --seed " + seed);
    }

    private static String flag(String name, Enum<?> value) {
        return value.ordinal() == 0 ? "" : " --" + name + " " + word(value);
    }

    private static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Device that && flags().equals(that.flags());
    }

    @Override
    public int hashCode() {
        return flags().hashCode();
    }

    @Override
    public String toString() {
        return flags();
    }
}
