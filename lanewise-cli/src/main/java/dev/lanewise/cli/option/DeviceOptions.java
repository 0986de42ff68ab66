package dev.lanewise.cli.option;

import dev.lanewise.cli.output.Report;
import dev.lanewise.device.Arrangement;
import dev.lanewise.device.Device;
import dev.lanewise.device.Discard;
import dev.lanewise.device.Fill;
import dev.lanewise.device.Helpers;
import dev.lanewise.device.Layout;
import dev.lanewise.device.Order;
import dev.lanewise.device.Packing;
import dev.lanewise.device.Precision;
import dev.lanewise.device.Reconvergence;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.grid.Axis;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that choose a device. One that was not given is null, or empty, which leaves that axis to a sweep. */
public final class DeviceOptions {
    @Option(
            names = "--subgroup-size",
            paramLabel = "N",
            split = ",",
            hideParamSyntax = true,
            converter = SubgroupSize.class,
            description = "Lanes in a subgroup: a power of two from 1 to 128 (default: 32). check takes a list.")
    public List<Integer> subgroupSizes = new ArrayList<>();

    @Option(
            names = "--layout",
            paramLabel = "LAYOUT",
            description = "How invocations get their lanes: linear (default), column, quad, tiled or shuffled.")
    public @Nullable Layout layout;

    @Option(
            names = "--fill",
            paramLabel = "FILL",
            description = "How full subgroups are: full (default), half, or upper, with lane 0 empty.")
    public @Nullable Fill fill;

    @Option(
            names = "--helpers",
            paramLabel = "MODE",
            description =
                    "Helper invocations in subgroup operations: active (default), inactive, or absent if not needed.")
    public @Nullable Helpers helpers;

    @Option(names = "--discard", paramLabel = "MODE", description = "What OpKill does: terminate (default) or demote.")
    public @Nullable Discard discard;

    @Option(
            names = "--order",
            paramLabel = "ORDER",
            description = "The order of workgroups and subgroups: forward (default) or reverse.")
    public @Nullable Order order;

    @Option(
            names = "--packing",
            paramLabel = "MODE",
            description = "How fragment quads fill subgroups: dense (default), primitive or sparse.")
    public @Nullable Packing packing;

    @Option(
            names = "--arrangement",
            paramLabel = "MODE",
            description =
                    "Which lanes hold a cooperative matrix's elements: rows (default), columns, blocks or replicated.")
    public @Nullable Arrangement arrangement;

    @Option(
            names = "--precision",
            paramLabel = "MODE",
            description = "What is done to floats: full (default), mediump, flush, fused, unfused or formula.")
    public @Nullable Precision precision;

    @Option(
            names = "--reconvergence",
            paramLabel = "MODE",
            description = "When diverged lanes rejoin: maximal (default) or weakest.")
    public @Nullable Reconvergence reconvergence;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the shuffled layout and random data (default: 0).")
    public long seed;

    /** Returns the one device that the options name. */
    public Device device() {
        if (subgroupSizes.size() > 1) {
            throw LanewiseException.input(
                    Location.of(Report.CALL), "--subgroup-size takes one size here; only check takes a list");
        }
        return first();
    }

    /** Returns the device with the first size listed, and the default on every axis that was left open. */
    public Device first() {
        Device plain = Device.DEFAULT;
        return plain.withSubgroupSize(subgroupSizes.isEmpty() ? plain.subgroupSize() : subgroupSizes.getFirst())
                .withLayout(Objects.requireNonNullElse(layout, plain.layout()))
                .withFill(Objects.requireNonNullElse(fill, plain.fill()))
                .withHelpers(Objects.requireNonNullElse(helpers, plain.helpers()))
                .withDiscard(Objects.requireNonNullElse(discard, plain.discard()))
                .withOrder(Objects.requireNonNullElse(order, plain.order()))
                .withPacking(Objects.requireNonNullElse(packing, plain.packing()))
                .withArrangement(Objects.requireNonNullElse(arrangement, plain.arrangement()))
                .withPrecision(Objects.requireNonNullElse(precision, plain.precision()))
                .withReconvergence(Objects.requireNonNullElse(reconvergence, plain.reconvergence()))
                .withSeed(seed);
    }

    /** Returns the axes, other than the size, that an option has pinned. */
    public Set<Axis> pinned() {
        Set<Axis> pinned = EnumSet.noneOf(Axis.class);
        for (Axis axis : Axis.values()) {
            Object given = switch (axis) {
                case LAYOUT -> layout;
                case FILL -> fill;
                case HELPERS -> helpers;
                case DISCARD -> discard;
                case PACKING -> packing;
                case ORDER -> order;
                case ARRANGEMENT -> arrangement;
                case RECONVERGENCE -> reconvergence;
                case PRECISION -> precision;
                case SUBGROUP_SIZE -> null;
            };
            if (given != null) {
                pinned.add(axis);
            }
        }
        return pinned;
    }

    /** Reads a size that Vulkan allows. */
    public static final class SubgroupSize implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            try {
                return Device.DEFAULT
                        .withSubgroupSize(Integer.parseInt(text.strip()))
                        .subgroupSize();
            } catch (IllegalArgumentException _) {
                throw new TypeConversionException("'" + text + "' is not a power of two from 1 to 128");
            }
        }
    }
}
