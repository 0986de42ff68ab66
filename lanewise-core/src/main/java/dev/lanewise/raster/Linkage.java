package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Port;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matches a fragment shader's inputs with the outputs of the stage before it, and lays out the records of {@link
 * Primitives} to hold those that are needed.
 */
public final class Linkage {
    /** Where a primitive's record has its id. */
    public static final int PRIMITIVE_ID = 0;

    /** Where a fragment's input comes from: a word of the vertices' records, or of the primitive's. */
    record Varying(int word, boolean perPrimitive, Port.Interpolation interpolation, Port.Sampling sampling) {}

    private final StagePorts outputs;
    private final List<@Nullable Port> vertexPorts = new ArrayList<>();
    private final List<@Nullable Port> primitivePorts = new ArrayList<>();
    private final IdentityHashMap<Port, Varying> varyings = new IdentityHashMap<>();
    private final Primitives.Layout layout;

    /** Links the inputs that a fragment shader really reads, or throws if one has no output to match. */
    Linkage(StagePorts outputs, List<Port> inputs) {
        this.outputs = outputs;
        for (int axis = 0; axis < 4; axis++) {
            vertexPorts.add(outputs.builtIn(SpvBuiltInPosition, axis));
        }
        vertexPorts.add(outputs.builtIn(SpvBuiltInPointSize, 0));
        int clip = addDistances(SpvBuiltInClipDistance);
        int cull = addDistances(SpvBuiltInCullDistance);
        primitivePorts.add(outputs.builtIn(SpvBuiltInPrimitiveId, 0));
        for (Port input : inputs) {
            link(input);
        }
        layout = new Primitives.Layout(vertexPorts.size(), primitivePorts.size(), clip, cull);
    }

    public Primitives.Layout layout() {
        return layout;
    }

    /** Returns the output for each word of a vertex's record, widened by {@link Port#widen}. Null stands for zero. */
    public List<@Nullable Port> vertexPorts() {
        return Collections.unmodifiableList(vertexPorts);
    }

    /** The same for a primitive's record. Where {@link #PRIMITIVE_ID} has no output, the stage's driver supplies it. */
    public List<@Nullable Port> primitivePorts() {
        return Collections.unmodifiableList(primitivePorts);
    }

    /** Returns where an input comes from, or null for a built-in that no earlier stage gives. */
    @Nullable
    Varying varying(Port input) {
        return varyings.get(input);
    }

    private int addDistances(int builtIn) {
        int count = 0;
        for (Port port = outputs.builtIn(builtIn, 0); port != null; port = outputs.builtIn(builtIn, ++count)) {
            if (count == Primitives.Layout.MAX_DISTANCES) {
                throw LanewiseException.input(
                        port.declared(), Names.BUILT_IN.of(builtIn) + " is longer than the limit of " + count);
            }
            vertexPorts.add(port);
        }
        return count;
    }

    private void link(Port input) {
        Port output = outputs.find(input.slot());
        if (input.slot().builtIn() == SpvBuiltInPrimitiveId) {
            varyings.put(input, new Varying(PRIMITIVE_ID, true, Port.Interpolation.FLAT, Port.Sampling.CENTER));
            return;
        }
        if (!input.slot().isBuiltIn()) {
            requireMatch(input, output);
        }
        if (output == null) {
            return;
        }
        boolean perPrimitive = output.decorations().perPrimitive();
        List<@Nullable Port> ports = perPrimitive ? primitivePorts : vertexPorts;
        boolean smooth = !perPrimitive && isFloat(input) && input.scalar().bits() <= 32;
        Port.Interpolation interpolation = smooth ? input.decorations().interpolation() : Port.Interpolation.FLAT;
        varyings.put(
                input,
                new Varying(
                        ports.size(),
                        perPrimitive,
                        interpolation,
                        input.decorations().sampling()));
        ports.add(output);
    }

    private static void requireMatch(Port input, @Nullable Port output) {
        if (output == null) {
            throw new LanewiseException(mismatch(input, ", but the stage before it has no output there")
                    .withRule("VUID-RuntimeSpirv-OpEntryPoint-08743"));
        }
        if (isFloat(input) != isFloat(output)
                || input.scalar().bits() != output.scalar().bits()
                || input.decorations().perPrimitive() != output.decorations().perPrimitive()) {
            throw new LanewiseException(
                    mismatch(input, " as " + type(input) + ", but the stage before it writes " + type(output))
                            .withRelated(output.declared(), "`" + output.name() + "` is the output")
                            .withRule("VUID-RuntimeSpirv-OpEntryPoint-07754"));
        }
    }

    private static Finding mismatch(Port input, String problem) {
        return Finding.error(
                Kind.INVALID,
                input.declared(),
                "the fragment shader reads `" + input.name() + "` at location "
                        + input.slot().location() + ", component "
                        + input.slot().component() + problem);
    }

    private static boolean isFloat(Port port) {
        return port.scalar().numeric() == Shape.Numeric.FLOAT;
    }

    private static String type(Port port) {
        return "a " + (port.decorations().perPrimitive() ? "per-primitive " : "")
                + port.scalar().bits() + (isFloat(port) ? "-bit float" : "-bit integer");
    }
}
