package dev.lanewise.mesh;

import dev.lanewise.ir.Instruction;
import dev.lanewise.lower.Port;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what a mesh workgroup has left in its outputs, and refuses counts and indices that cannot be drawn. */
final class Meshlets {
    private final MeshOutputs outputs;
    private final MeshSink sink;

    Meshlets(MeshOutputs outputs, MeshSink sink) {
        this.outputs = outputs;
        this.sink = sink;
    }

    /** Returns the most words that one meshlet takes. */
    long mostWords() {
        return (long) outputs.maxVertices() * sink.vertexPorts().size()
                + (long) outputs.maxPrimitives() * (sink.primitivePorts().size() + outputs.corners());
    }

    Meshlet read(Group group) {
        Instruction call = group.counts().instruction();
        Location where = (call == null ? outputs.shader().program().origin() : call.origin()).location();
        int vertices = outputs.isNv() ? outputs.maxVertices() : group.counts().get(0);
        int primitives = group.counts().get(1);
        Port count = outputs.primitiveCount();
        if (count != null) {
            primitives = group.word(count.memory(), count.word());
            Group.Write write = group.write(count.memory(), count.word());
            where = write == null ? where : write.location();
        }
        requireDeclared(group, vertices, outputs.maxVertices(), "vertices", "07332", where);
        requireDeclared(group, primitives, outputs.maxPrimitives(), "primitives", "07333", where);

        int corners = outputs.corners();
        int[] indices = Arrays.copyOf(group.copyOf(outputs.indices()), primitives * corners);
        BitSet culled = new BitSet();
        Port cull = outputs.cull();
        for (int n = 0; cull != null && n < primitives; n++) {
            culled.set(n, group.word(cull.memory(), cull.word() + n * cull.stride()) != 0);
        }
        int used = 0;
        for (int n = 0; n < indices.length; n++) {
            if (Integer.compareUnsigned(indices[n], vertices) >= 0) {
                badIndex(group, n, vertices, culled.get(n / corners), where);
                culled.set(n / corners);
            } else {
                used = Math.max(used, indices[n] + 1);
            }
        }
        // The NV extension has no count of vertices.
        int kept = outputs.isNv() ? used : vertices;
        Meshlet meshlet = new Meshlet(
                group.launch().task(),
                group.id(),
                kept,
                primitives,
                records(group, sink.vertexPorts(), kept),
                records(group, sink.primitivePorts(), primitives),
                indices,
                culled);
        if (group.violations().wanted()) {
            new OutputRules(outputs, sink, group, meshlet, where).check();
        }
        return meshlet;
    }

    private void requireDeclared(Group group, int count, int most, String what, String rule, Location where) {
        if (Integer.compareUnsigned(count, most) > 0) {
            Finding finding = Finding.error(
                    Kind.INVALID,
                    where,
                    group.describe() + " emits " + Integer.toUnsignedString(count) + " " + what
                            + ", but the shader declares max_" + what + " = " + most);
            throw new LanewiseException(
                    outputs.isNv() ? finding : finding.withRule("VUID-RuntimeSpirv-MeshEXT-" + rule));
        }
    }

    /** A run without checks stops, if the primitive would be drawn. One with checks goes on, to find more. */
    private void badIndex(Group group, int word, int vertices, boolean culled, Location counted) {
        Group.Write write = group.write(outputs.indices(), word);
        if (culled && write == null) {
            return;
        }
        Function<Location, Finding> finding = at -> Finding.error(
                        Kind.INVALID,
                        at,
                        outputs.describeIndex(word) + " is "
                                + Integer.toUnsignedString(group.word(outputs.indices(), word)) + ", but "
                                + group.describe() + " has " + vertices + " vertices")
                .withRule(
                        outputs.isNv()
                                ? "VUID-PrimitiveIndicesNV-PrimitiveIndicesNV-04341"
                                : OutputRules.indexRule(outputs.corners(), 12_334 + outputs.corners()));
        if (!group.violations().wanted()) {
            throw new LanewiseException(finding.apply(counted).withHelp("--check finds the line that wrote it"));
        }
        group.violations().add("index", write == null ? counted : write.location(), finding);
    }

    private static int[] records(Group group, List<? extends @Nullable Port> ports, int count) {
        int[] records = new int[count * ports.size()];
        for (int n = 0; n < ports.size(); n++) {
            Port port = ports.get(n);
            if (port != null) {
                group.read(port, count, records, n, ports.size());
            }
        }
        return records;
    }
}
