package dev.lanewise.device;

import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One GPU that Vulkan allows. Immutable; start from {@link #DEFAULT} and change what matters. */
public final class Device {
    /** The largest subgroup size that Vulkan allows. */
    public static final int MAX_SUBGROUP_SIZE = 128;

    /** Subgroups of 32 lanes, and the first value of every other choice. */
    public static final Device DEFAULT = new Device(new Choices());

    /** Changed only between being copied and being given to a device. */
    private static final class Choices implements Cloneable {
        int subgroupSize = 32;
        Layout layout = Layout.LINEAR;
        Fill fill = Fill.FULL;
        Helpers helpers = Helpers.ACTIVE;
        Discard discard = Discard.TERMINATE;
        Order order = Order.FORWARD;
        Packing packing = Packing.DENSE;
        Arrangement arrangement = Arrangement.ROWS;
        Precision precision = Precision.FULL;
        Reconvergence reconvergence = Reconvergence.MAXIMAL;
        long seed;

        Choices copy() {
            try {
                return (Choices) clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }

    private final Choices choices;

    private Device(Choices choices) {
        this.choices = choices;
    }

    private Device with(Consumer<Choices> change) {
        Choices changed = choices.copy();
        change.accept(changed);
        return new Device(changed);
    }

    /** Returns the number of lanes in a subgroup. */
    public int subgroupSize() {
        return choices.subgroupSize;
    }

    /** Returns the order in which invocations get their lanes. */
    public Layout layout() {
        return choices.layout;
    }

    /** Returns how full subgroups are. */
    public Fill fill() {
        return choices.fill;
    }

    /** Returns whether helpers take part in subgroup operations. */
    public Helpers helpers() {
        return choices.helpers;
    }

    /** Returns what {@code OpKill} does. */
    public Discard discard() {
        return choices.discard;
    }

    /** Returns the order in which workgroups and subgroups run. */
    public Order order() {
        return choices.order;
    }

    /** Returns how fragment quads are packed into subgroups. */
    public Packing packing() {
        return choices.packing;
    }

    /** Returns which lanes hold which elements of a cooperative matrix. */
    public Arrangement arrangement() {
        return choices.arrangement;
    }

    /** Returns what is done to floats. */
    public Precision precision() {
        return choices.precision;
    }

    /** Returns when lanes that have diverged run together again. */
    public Reconvergence reconvergence() {
        return choices.reconvergence;
    }

    /** Returns the seed of {@link Layout#SHUFFLED}. */
    public long seed() {
        return choices.seed;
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
        return with(copy -> copy.subgroupSize = subgroupSize);
    }

    /** Returns a copy with another layout. */
    public Device withLayout(Layout layout) {
        return with(copy -> copy.layout = Objects.requireNonNull(layout));
    }

    /** Returns a copy with another fill. */
    public Device withFill(Fill fill) {
        return with(copy -> copy.fill = Objects.requireNonNull(fill));
    }

    /** Returns a copy that treats helpers in another way. */
    public Device withHelpers(Helpers helpers) {
        return with(copy -> copy.helpers = Objects.requireNonNull(helpers));
    }

    /** Returns a copy that treats {@code OpKill} in another way. */
    public Device withDiscard(Discard discard) {
        return with(copy -> copy.discard = Objects.requireNonNull(discard));
    }

    /** Returns a copy that runs workgroups and subgroups in another order. */
    public Device withOrder(Order order) {
        return with(copy -> copy.order = Objects.requireNonNull(order));
    }

    /** Returns a copy that packs quads in another way. */
    public Device withPacking(Packing packing) {
        return with(copy -> copy.packing = Objects.requireNonNull(packing));
    }

    /** Returns a copy that arranges cooperative matrices in another way. */
    public Device withArrangement(Arrangement arrangement) {
        return with(copy -> copy.arrangement = Objects.requireNonNull(arrangement));
    }

    /** Returns a copy that treats floats in another way. */
    public Device withPrecision(Precision precision) {
        return with(copy -> copy.precision = Objects.requireNonNull(precision));
    }

    /** Returns a copy whose lanes reconverge in another way. */
    public Device withReconvergence(Reconvergence reconvergence) {
        return with(copy -> copy.reconvergence = Objects.requireNonNull(reconvergence));
    }

    /** Returns a copy with another seed. */
    public Device withSeed(long seed) {
        return with(copy -> copy.seed = seed);
    }

    /** Returns the command-line flags that select this device: size and layout, then what is not the default. */
    public String flags() {
        return "--subgroup-size " + subgroupSize() + " --layout " + word(layout())
                + flag("fill", fill()) + flag("helpers", helpers()) + flag("discard", discard())
                + flag("order", order()) + flag("packing", packing()) + flag("arrangement", arrangement())
                + flag("precision", precision()) + flag("reconvergence", reconvergence())
                + (seed() == 0 ? "" : " --seed " + seed());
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
