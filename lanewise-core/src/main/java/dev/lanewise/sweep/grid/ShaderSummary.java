package dev.lanewise.sweep.grid;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.device.Device;
import dev.lanewise.device.Helpers;
import dev.lanewise.device.Precision;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Workgroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All that the choice of devices needs to know of a shader. It fits on a line of text, so that processes can pool theirs.
 *
 * @param stage SPIR-V's number for the execution model
 */
public record ShaderSummary(int stage, Workgroup workgroup, SubgroupControl control, Set<Sensitivity> sensitivities) {
    private static final int FIXED_FIELDS = 9;

    /** Reads what {@link #format} wrote, or throws {@link IllegalArgumentException}. */
    public static ShaderSummary parse(String line) {
        List<String> fields = List.of(line.strip().split(" ", -1));
        if (fields.size() < FIXED_FIELDS) {
            throw new IllegalArgumentException("not the summary of a shader: " + line);
        }
        IntFunction<Integer> number = n -> Integer.valueOf(fields.get(n));
        return new ShaderSummary(
                number.apply(0),
                new Workgroup(
                        new Dim3(number.apply(1), number.apply(2), number.apply(3)),
                        Workgroup.Derivatives.valueOf(fields.get(4)),
                        Boolean.parseBoolean(fields.get(5))),
                new SubgroupControl(
                        number.apply(6), Boolean.parseBoolean(fields.get(7)), Boolean.parseBoolean(fields.get(8))),
                fields.stream().skip(FIXED_FIELDS).map(Sensitivity::valueOf).collect(Collectors.toUnmodifiableSet()));
    }

    /** Returns one line of words, for the same release to read. */
    public String format() {
        Dim3 size = workgroup.size();
        Stream<Object> fixed = Stream.of(
                stage,
                size.x(),
                size.y(),
                size.z(),
                workgroup.derivatives(),
                workgroup.fullByDefault(),
                control.requiredSize(),
                control.full(),
                control.varying());
        return Stream.concat(fixed, sensitivities.stream().sorted())
                .map(Object::toString)
                .collect(Collectors.joining(" "));
    }

    public boolean has(Sensitivity sensitivity) {
        return sensitivities.contains(sensitivity);
    }

    /** Returns the summary for a program that reads the device's subgroup size, and requires whatever it read. */
    public ShaderSummary withDeviceSize() {
        return new ShaderSummary(stage, workgroup, new SubgroupControl(0, control.full(), false), sensitivities);
    }

    static boolean hasWorkgroups(int stage) {
        return stage != SpvExecutionModelFragment && stage != SpvExecutionModelVertex;
    }

    boolean canBeCreatedOn(Device device) {
        return control.violation(device, workgroup, Origin.NONE.location()) == null;
    }

    /** Cooperative matrices need full subgroups, and those that ship with them have 8 lanes or more, and 16 for larger ones. */
    boolean suitsMatrices(Device device, boolean pedantic) {
        int size = control.requiredSize() != 0 ? control.requiredSize() : device.subgroupSize();
        int least = pedantic ? 1 : has(Sensitivity.LARGE_MATRICES) ? 16 : 8;
        return !has(Sensitivity.MATRICES) || (workgroup.size().x() % size == 0 && size >= least);
    }

    boolean leavesLanesEmpty(Device device) {
        return hasWorkgroups(stage)
                && has(Sensitivity.SUBGROUPS)
                && lanes(device).lanes() > workgroup.size().volume();
    }

    /** Returns whether it has subgroups in a workgroup that no layout but a shuffled one reorders. */
    boolean isOneDimensional() {
        Dim3 size = workgroup.size();
        return hasWorkgroups(stage)
                && has(Sensitivity.SUBGROUPS)
                && Math.max(size.x(), Math.max(size.y(), size.z())) == size.volume();
    }

    /** Lists all that the shader can observe of a device. */
    List<Object> observations(Device device) {
        List<Object> seen = new ArrayList<>();
        boolean fragment = stage == SpvExecutionModelFragment;
        if (has(Sensitivity.SUBGROUPS)) {
            int size = control.apply(device, workgroup).subgroupSize();
            seen.add(fragment ? Math.max(Devices.QUAD, size) : size);
            seen.add(hasWorkgroups(stage) ? invocationsByLane(lanes(device)) : fragment ? device.packing() : "");
        }
        if (has(Sensitivity.MATRICES)) {
            seen.add(device.arrangement());
        }
        if (hasWorkgroups(stage)) {
            seen.add(has(Sensitivity.ORDER) ? device.order() : "");
        } else if (fragment) {
            seen.add(
                    has(device.helpers() == Helpers.ABSENT ? Sensitivity.ABSENT_HELPERS : Sensitivity.HELPERS)
                            ? device.helpers()
                            : Helpers.ACTIVE);
            seen.add(has(Sensitivity.DISCARD) ? device.discard() : "");
        }
        seen.add(has(Sensitivity.RECONVERGENCE) ? device.reconvergence() : "");
        Precision precision = device.precision();
        seen.add(precision != Precision.FULL && has(Sensitivity.to(precision)) ? precision : "");
        return seen;
    }

    private LaneMap lanes(Device device) {
        return new LaneMap(workgroup, control.apply(device, workgroup));
    }

    private static List<Integer> invocationsByLane(LaneMap map) {
        return IntStream.range(0, map.lanes())
                .mapToObj(lane -> map.invocation(lane / map.subgroupSize(), lane % map.subgroupSize()))
                .toList();
    }
}
