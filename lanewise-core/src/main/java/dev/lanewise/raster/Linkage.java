package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInClipDistance;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInCullDistance;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLayer;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPointSize;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPosition;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPrimitiveId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInViewportIndex;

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

    /**
     * Where a fragment's input comes from.
     *
     * @param corner the vertex of an input that is {@code PER_VERTEX}
     */
    record Varying(Primitives.Word word, Port.Interpolation interpolation, Port.Sampling sampling, int corner) {}

    private final StagePorts outputs;
    private final List<@Nullable Port> vertexPorts = new ArrayList<>();
    private final List<@Nullable Port> primitivePorts = new ArrayList<>();
    private final IdentityHashMap<Port, Varying> varyings = new IdentityHashMap<>();
    private final IdentityHashMap<Port, Primitives.Word> words = new IdentityHashMap<>();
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
        Primitives.Word layer = add(outputs.builtIn(SpvBuiltInLayer, 0));
        Primitives.Word viewportIndex = add(outputs.builtIn(SpvBuiltInViewportIndex, 0));
        for (Port input : inputs) {
            link(input);
        }
        layout = new Primitives.Layout(vertexPorts.size(), primitivePorts.size(), clip, cull, layer, viewportIndex);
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

    /** Returns the output that the stage before has for a built-in. */
    @Nullable
    Port output(int builtIn) {
        return outputs.builtIn(builtIn, 0);
    }

    /** Returns where an output is kept, and gives it a place if it has none. */
    private Primitives.@Nullable Word add(@Nullable Port output) {
        if (output == null) {
            return null;
        }
        boolean perPrimitive = output.decorations().perPrimitive();
        List<@Nullable Port> ports = perPrimitive ? primitivePorts : vertexPorts;
        return words.computeIfAbsent(output, _ -> {
            ports.add(output);
            return new Primitives.Word(ports.size() - 1, perPrimitive);
        });
    }

    private void link(Port input) {
        Port.Slot slot = input.slot();
        if (slot.builtIn() == SpvBuiltInPrimitiveId) {
            Primitives.Word id = new Primitives.Word(PRIMITIVE_ID, true);
            varyings.put(input, new Varying(id, Port.Interpolation.FLAT, Port.Sampling.CENTER, 0));
            return;
        }
        Port output = outputs.find(slot.isBuiltIn() ? slot : Port.Slot.at(slot.location(), slot.component() % 4));
        if (!slot.isBuiltIn()) {
            requireMatch(input, output);
        }
        Primitives.Word word = add(output);
        if (word != null) {
            Port.Interpolation declared = input.decorations().interpolation();
            boolean smooth =
                    !word.perPrimitive() && isFloat(input) && input.scalar().bits() <= 32;
            boolean kept = smooth || (declared == Port.Interpolation.PER_VERTEX && !word.perPrimitive());
            Port.Interpolation interpolation = kept ? declared : Port.Interpolation.FLAT;
            varyings.put(
                    input, new Varying(word, interpolation, input.decorations().sampling(), slot.component() / 4));
        }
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
                        + input.slot().component() % 4 + problem);
    }

    private static boolean isFloat(Port port) {
        return port.scalar().numeric() == Shape.Numeric.FLOAT;
    }

    private static String type(Port port) {
        return "a " + (port.decorations().perPrimitive() ? "per-primitive " : "")
                + port.scalar().bits() + (isFloat(port) ? "-bit float" : "-bit integer");
    }
}
