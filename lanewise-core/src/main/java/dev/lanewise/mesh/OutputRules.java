package dev.lanewise.mesh;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInCullPrimitiveEXT;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPointSize;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPosition;

import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Port;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds the writes of a mesh workgroup that has ended against what it emits: none outside it, and none missing.
 *
 * @param counted where the counts were set
 */
record OutputRules(MeshOutputs outputs, MeshSink sink, Group group, Meshlet meshlet, Location counted) {
    /** Returns a VUID of the built-in that holds the indices of points, lines or triangles. */
    static String indexRule(int corners, int number) {
        String builtIn = "Primitive" + List.of("Point", "Line", "Triangle").get(corners - 1) + "IndicesEXT";
        return "VUID-" + builtIn + "-" + builtIn + (number < 10_000 ? "-0" : "-") + number;
    }

    void check() {
        if (!outputs.isNv()) {
            checkOrder();
            // With no counts at all, every write has been blamed for coming first.
            if (group.counts().instruction() != null) {
                checkRanges();
            }
        }
        checkWritten();
    }

    private void checkOrder() {
        Group.Write early = group.counts().early();
        if (early != null) {
            group.violations()
                    .add(
                            "early",
                            early.location(),
                            at -> Finding.error(
                                            Kind.INVALID,
                                            at,
                                            group.describe(early.lane())
                                                    + " writes an output before SetMeshOutputsEXT has been called")
                                    .withHelp(
                                            "set the counts first; keep what is worked out before then in shared memory"));
        }
    }

    private void checkRanges() {
        int corners = outputs.corners();
        String indexRule = indexRule(corners, 7039 + 6 * corners);
        Group.@Nullable Write[] indices = group.writes(outputs.indices());
        for (int word = meshlet.indices().length; word < indices.length; word++) {
            int past = word;
            requireNone(indices[word], () -> outputs.describeIndex(past), meshlet.primitiveCount(), indexRule);
        }
        for (Port port : outputs.primitivePorts()) {
            checkRange(port, meshlet.primitiveCount(), "VUID-RuntimeSpirv-MeshEXT-12333");
        }
        for (Port port : outputs.vertexPorts()) {
            checkRange(port, meshlet.vertexCount(), null);
        }
    }

    private void checkRange(Port port, int count, @Nullable String rule) {
        Group.@Nullable Write[] writes = group.writes(port.memory());
        for (int n = count; port.stride() > 0 && port.word() + n * port.stride() < writes.length; n++) {
            int past = n;
            requireNone(writes[port.word() + n * port.stride()], () -> describe(port, past), count, rule);
        }
    }

    /** Vulkan has no VUID for a vertex past the count, which SPIR-V makes the size of the array. */
    private void requireNone(Group.@Nullable Write write, Supplier<String> what, int count, @Nullable String rule) {
        if (write != null && !write.initializer()) {
            group.violations().add("past", write.location(), at -> {
                String message = group.describe(write.lane()) + " writes " + what.get() + ", but the count is " + count;
                Finding finding = Finding.error(rule == null ? Kind.OUT_OF_BOUNDS : Kind.INVALID, at, message)
                        .withRelated(counted, "the counts are set here");
                return rule == null ? finding : finding.withRule(rule);
            });
        }
    }

    private static String describe(Port port, int element) {
        return "`" + port.name() + "` of " + (port.decorations().perPrimitive() ? "primitive " : "vertex ") + element;
    }

    /** Only what is drawn must have been written. */
    private void checkWritten() {
        int corners = outputs.corners();
        BitSet drawn = new BitSet();
        BitSet vertices = new BitSet();
        BitSet provoking = new BitSet();
        for (int n = 0; n < meshlet.indices().length; n++) {
            if (meshlet.culled().get(n / corners)) {
                continue;
            }
            if (group.write(outputs.indices(), n) == null) {
                int word = n;
                unwritten("indices", () -> outputs.describeIndex(word), Severity.ERROR);
                return;
            }
            vertices.set(meshlet.indices()[n]);
            if (n % corners == 0) {
                provoking.set(meshlet.indices()[n]);
            }
            drawn.set(n / corners);
        }
        if (!drawn.isEmpty() && MeshOutputs.builtIn(outputs.vertexPorts(), SpvBuiltInPosition) == null) {
            unwritten("position", () -> "any position", Severity.ERROR);
        }
        for (Port port : outputs.vertexPorts()) {
            MeshSink.Use use = use(port);
            requireWritten(port, use, use == MeshSink.Use.FLAT ? provoking : vertices);
        }
        for (Port port : outputs.primitivePorts()) {
            requireWritten(port, use(port), drawn);
        }
    }

    private MeshSink.Use use(Port port) {
        MeshSink.Use use = switch (port.slot().builtIn()) {
            case SpvBuiltInPosition -> MeshSink.Use.ALL;
            case SpvBuiltInPointSize -> outputs.corners() == 1 ? MeshSink.Use.UNKNOWN : MeshSink.Use.NONE;
            default -> sink.use(port);
        };
        if (use != MeshSink.Use.UNKNOWN) {
            return use;
        }
        boolean flat = port.decorations().interpolation() == Port.Interpolation.FLAT
                || port.scalar().numeric() != Shape.Numeric.FLOAT;
        Group.@Nullable Write[] writes = group.writes(port.memory());
        for (int word = port.word(); port.stride() > 0 && word < writes.length; word += port.stride()) {
            if (writes[word] != null) {
                return flat ? MeshSink.Use.FLAT : MeshSink.Use.ALL;
            }
        }
        return MeshSink.Use.NONE;
    }

    private void requireWritten(Port port, MeshSink.Use use, BitSet elements) {
        for (int n = elements.nextSetBit(0); use != MeshSink.Use.NONE && n >= 0; n = elements.nextSetBit(n + 1)) {
            int element = n;
            if (group.write(port.memory(), port.word() + n * port.stride()) == null) {
                // Vulkan gives the flag no default, but neither does it say that the flag must be written.
                boolean flag = port.slot().builtIn() == SpvBuiltInCullPrimitiveEXT;
                unwritten(port.name(), () -> describe(port, element), flag ? Severity.WARNING : Severity.ERROR);
            }
        }
    }

    private void unwritten(String output, Supplier<String> what, Severity severity) {
        group.violations()
                .add(
                        "unwritten " + output,
                        counted,
                        at -> Finding.of(
                                Kind.UNINITIALIZED,
                                severity,
                                at,
                                group.describe() + " never writes " + what.get()
                                        + ", which a primitive that it emits needs"));
    }
}
