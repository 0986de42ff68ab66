package dev.lanewise.mesh;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInCullPrimitiveEXT;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPrimitiveCountNV;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPrimitiveIndicesNV;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPrimitiveLineIndicesEXT;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPrimitivePointIndicesEXT;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPrimitiveTriangleIndicesEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeOutputLinesEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeOutputPoints;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeOutputPrimitivesEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeOutputVertices;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshNV;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassOutput;

import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.StageVariable;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.EntryPoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a mesh shader declares of its outputs, and where they lie. */
public final class MeshOutputs {
    private final Lowered shader;
    private final int corners;
    private final int maxVertices;
    private final int maxPrimitives;
    private final int indices;
    private final @Nullable Port primitiveCount;
    private final @Nullable Port cull;
    private final List<Port> vertexPorts = new ArrayList<>();
    private final List<Port> primitivePorts = new ArrayList<>();

    MeshOutputs(Lowered declared) {
        EntryPoint entryPoint = declared.entryPoint();
        boolean nv = declared.stage() == SpvExecutionModelMeshNV;
        corners = entryPoint.hasMode(SpvExecutionModeOutputPoints)
                ? 1
                : entryPoint.hasMode(SpvExecutionModeOutputLinesEXT) ? 2 : 3;
        maxVertices = maximum(declared, SpvExecutionModeOutputVertices, "vertices", nv ? "NV-07113" : "EXT-07115");
        maxPrimitives =
                maximum(declared, SpvExecutionModeOutputPrimitivesEXT, "primitives", nv ? "NV-07114" : "EXT-07116");
        List<Port> ports = portsOf(declared);
        primitiveCount = builtIn(ports, SpvBuiltInPrimitiveCountNV);
        cull = builtIn(ports, SpvBuiltInCullPrimitiveEXT);
        int found = -1;
        for (Port port : ports) {
            switch (port.slot().builtIn()) {
                case SpvBuiltInPrimitivePointIndicesEXT,
                        SpvBuiltInPrimitiveLineIndicesEXT,
                        SpvBuiltInPrimitiveTriangleIndicesEXT,
                        SpvBuiltInPrimitiveIndicesNV -> found = port.memory();
                case SpvBuiltInPrimitiveCountNV -> {}
                default -> (port.decorations().perPrimitive() ? primitivePorts : vertexPorts).add(port);
            }
        }
        indices = found >= 0 ? found : declared.program().memories().size();
        shader = found >= 0 ? declared : withIndices(declared, corners * maxPrimitives);
    }

    static List<Port> portsOf(Lowered shader) {
        List<Port> ports = new ArrayList<>();
        for (StageVariable variable : shader.stageVariables()) {
            if (variable.storageClass() == SpvStorageClassOutput) {
                ports.addAll(variable.ports());
            }
        }
        return ports;
    }

    static @Nullable Port builtIn(List<Port> ports, int builtIn) {
        for (Port port : ports) {
            if (port.slot().builtIn() == builtIn) {
                return port;
            }
        }
        return null;
    }

    private static int maximum(Lowered shader, int kind, String what, String rule) {
        Location where = shader.program().origin().location();
        EntryPoint.Mode mode = shader.entryPoint().mode(kind);
        if (mode == null) {
            throw LanewiseException.invalid(where, "the mesh shader does not declare the most " + what + " it emits");
        }
        if (Integer.compareUnsigned(mode.operand(0), MeshLimits.MAX_OUTPUTS) > 0) {
            String message = "the mesh shader declares " + Integer.toUnsignedString(mode.operand(0)) + " " + what
                    + ", which is above the limit of " + MeshLimits.MAX_OUTPUTS;
            throw new LanewiseException(
                    Finding.error(Kind.INVALID, where, message).withRule("VUID-RuntimeSpirv-Mesh" + rule));
        }
        return mode.operand(0);
    }

    /** A shader that writes only packed indices, or none, has no variable for them. */
    private static Lowered withIndices(Lowered shader, int length) {
        Program program = shader.program();
        Shape shape = new Shape.Sequence(Shape.Form.ARRAY, new Shape.Scalar(Shape.Numeric.UNSIGNED, 32), length, 4);
        List<Memory> memories = new ArrayList<>(program.memories());
        memories.add(new Memory(Memory.Simple.WORKGROUP_INTERFACE, "indices", shape, 4 * length, program.origin()));
        return shader.withProgram(new Program(memories, program.body(), program.workgroup(), program.origin()));
    }

    /** Returns 1 for points, 2 for lines and 3 for triangles. */
    public int corners() {
        return corners;
    }

    /** Returns the words that each vertex has. */
    public List<Port> vertexPorts() {
        return Collections.unmodifiableList(vertexPorts);
    }

    /** Returns the words that each primitive has, but for its indices. */
    public List<Port> primitivePorts() {
        return Collections.unmodifiableList(primitivePorts);
    }

    /** Returns the shader, with a memory for its indices. */
    Lowered shader() {
        return shader;
    }

    boolean isNv() {
        return shader.stage() == SpvExecutionModelMeshNV;
    }

    int maxVertices() {
        return maxVertices;
    }

    int maxPrimitives() {
        return maxPrimitives;
    }

    /** Returns the memory that has {@link #corners} indices for each primitive. */
    int indices() {
        return indices;
    }

    /** Returns words for one word of the {@link #indices}. */
    String describeIndex(int word) {
        return (corners == 1 ? "the index" : "index " + word % corners) + " of primitive " + word / corners;
    }

    @Nullable
    Port primitiveCount() {
        return primitiveCount;
    }

    @Nullable
    Port cull() {
        return cull;
    }
}
