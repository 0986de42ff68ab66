package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaryCoordKHR;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaryCoordNoPerspKHR;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInClipDistance;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInCullDistance;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInFragCoord;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInFrontFacing;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInHelperInvocation;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLayer;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPointCoord;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSampleId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSampleMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSamplePosition;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInViewportIndex;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.Plan;
import dev.lanewise.ir.FragmentOperation;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.Port.Sampling;
import dev.lanewise.raster.Interpolation.Pair;
import dev.lanewise.raster.Linkage.Varying;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Fills in the inputs that one plan of a fragment shader reads from one stage before it. Immutable. */
final class FragmentInputs {
    private record Source(Input input, Port port, @Nullable Varying varying) {}

    private final List<Source> sources = new ArrayList<>();

    private final Plan plan;
    private final StagePorts producer;
    private final Linkage linkage;

    /** Links the stages, or throws if they do not fit together. */
    FragmentInputs(GraphicsStage stage, StagePorts ports, StagePorts producer) {
        this.plan = stage.plan();
        this.producer = producer;
        this.linkage = new Linkage(producer, used(stage, ports));
        for (Input input : stage.inputs()) {
            Port port = port(ports, input);
            sources.add(new Source(input, port, linkage.varying(port)));
        }
    }

    /** Returns whether these are the inputs of a plan after a stage with these outputs. */
    @SuppressWarnings("ReferenceEquality") // A shader keeps its outputs, and comparing each would defeat the purpose.
    boolean isFor(Plan other, StagePorts outputs) {
        return plan == other && producer == outputs;
    }

    Linkage linkage() {
        return linkage;
    }

    /** Returns the ports whose values matter to the optimised shader, in the order of their declaration. */
    private static List<Port> used(GraphicsStage stage, StagePorts ports) {
        List<Input> inputs = stage.inputs();
        List<Port> used = new ArrayList<>();
        for (Port port : ports.all()) {
            boolean read = false;
            for (Input input : inputs) {
                read |= GraphicsStage.slot(input).matches(port.slot());
            }
            for (Instruction external : stage.plan().externals()) {
                read |= external.operation() instanceof FragmentOperation.Interpolate interpolate
                        && interpolate.memory() == port.memory();
            }
            if (read) {
                used.add(port);
            }
        }
        return used;
    }

    private static Port port(StagePorts ports, Input input) {
        return Objects.requireNonNull(ports.find(GraphicsStage.slot(input)), "an input has no variable");
    }

    void fill(Fragments fragments, Batch batch) {
        for (int n = 0; n < sources.size(); n++) {
            Source source = sources.get(n);
            Object values = batch.input(source.input);
            Varying varying = source.varying;
            if (varying == null) {
                builtIn(fragments, source.port, values);
            } else if (varying.interpolation().isSmooth()) {
                fragments.interpolation().smooth(varying, (float[]) values);
            } else {
                flat(fragments, varying, values);
            }
        }
    }

    private static void flat(Fragments fragments, Varying varying, Object values) {
        for (int run = 0; run < fragments.runCount; run++) {
            int bits = fragments.interpolation().flat(varying, fragments.run(run));
            if (values instanceof float[] floats) {
                Arrays.fill(floats, fragments.runStart[run], fragments.runStart[run + 1], Float.intBitsToFloat(bits));
            } else {
                Arrays.fill((int[]) values, fragments.runStart[run], fragments.runStart[run + 1], bits);
            }
        }
    }

    private static void builtIn(Fragments fragments, Port port, Object values) {
        int builtIn = port.slot().builtIn();
        int component = port.slot().component();
        boolean filled = switch (values) {
            case float[] floats -> floats(fragments, port, floats);
            case int[] ints -> ints(fragments, builtIn, component, ints);
            case long[] mask -> port.scalar().bits() != 64 && booleans(fragments, builtIn, mask);
            default -> false;
        };
        if (!filled) {
            throw LanewiseException.unsupported(
                    port.declared(), "the built-in " + Names.BUILT_IN.of(builtIn) + " in a fragment shader");
        }
    }

    private static boolean booleans(Fragments fragments, int builtIn, long[] mask) {
        if (builtIn == SpvBuiltInHelperInvocation) {
            System.arraycopy(fragments.helpers, 0, mask, 0, fragments.helpers.length);
        } else if (builtIn == SpvBuiltInFrontFacing) {
            for (int lane = 0; lane < 4 * fragments.quads; lane++) {
                Masks.set(mask, lane, fragments.planes(lane).frontFacing);
            }
        }
        return builtIn == SpvBuiltInHelperInvocation || builtIn == SpvBuiltInFrontFacing;
    }

    private static boolean ints(Fragments fragments, int builtIn, int component, int[] values) {
        switch (builtIn) {
            case SpvBuiltInSampleId -> {
                for (int lane = 0; lane < 4 * fragments.quads; lane++) {
                    values[lane] = fragments.sample(lane);
                }
            }
            case SpvBuiltInSampleMask -> {
                for (int lane = 0; lane < 4 * fragments.quads; lane++) {
                    boolean empty = component > 0 || fragments.startedAsHelper(lane);
                    values[lane] = empty ? 0 : Coverage.of(fragments.visible[lane >> 2], lane & 3);
                }
            }
            case SpvBuiltInLayer, SpvBuiltInViewportIndex -> Arrays.fill(values, 0);
            default -> {
                return false;
            }
        }
        return true;
    }

    private static boolean floats(Fragments fragments, Port port, float[] values) {
        int builtIn = port.slot().builtIn();
        int component = port.slot().component();
        Sampling sampling = fragments.perSample ? Sampling.SAMPLE : Sampling.CENTER;
        Pair positions = fragments.interpolation().positions(sampling);
        float[] along = component == 0 ? positions.first : positions.second;
        int lanes = 4 * fragments.quads;
        switch (builtIn) {
            case SpvBuiltInFragCoord -> {
                if (component < 2) {
                    System.arraycopy(along, 0, values, 0, lanes);
                } else if (component == 2) {
                    depth(fragments, positions, values);
                } else {
                    fragments.interpolation().inverseW(sampling, values);
                }
            }
            case SpvBuiltInSamplePosition -> {
                for (int lane = 0; lane < lanes; lane++) {
                    values[lane] = along[lane] - (component == 0 ? fragments.x(lane) : fragments.y(lane));
                }
            }
            case SpvBuiltInPointCoord -> {
                for (int lane = 0; lane < lanes; lane++) {
                    Planes planes = fragments.planes(lane);
                    float offset = component == 0
                            ? along[lane] - planes.originX - planes.pointX
                            : along[lane] - planes.originY - planes.pointY;
                    values[lane] = 0.5f + offset / planes.pointSize;
                }
            }
            case SpvBuiltInBaryCoordKHR, SpvBuiltInBaryCoordNoPerspKHR ->
                fragments
                        .interpolation()
                        .barycentric(
                                component, port.decorations().sampling(), builtIn == SpvBuiltInBaryCoordKHR, values);
            case SpvBuiltInClipDistance, SpvBuiltInCullDistance -> Arrays.fill(values, 0);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Fills in the z of {@code FragCoord}. */
    private static void depth(Fragments fragments, Pair positions, float[] values) {
        for (int run = 0; run < fragments.runCount; run++) {
            Planes planes = fragments.run(run);
            int from = fragments.runStart[run];
            int end = fragments.runStart[run + 1];

            for (int lane = from; lane < end; lane++) {
                values[lane] = (float) planes.depthAt(positions.first[lane], positions.second[lane]);
            }
        }
    }
}
