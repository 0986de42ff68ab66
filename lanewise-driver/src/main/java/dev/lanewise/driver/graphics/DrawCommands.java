package dev.lanewise.driver.graphics;

import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.command.Execution;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.ir.Dim3;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkDrawIndexedIndirectCommand;
import org.lwjgl.vulkan.VkDrawIndirectCommand;
import org.lwjgl.vulkan.VkDrawMeshTasksIndirectCommandEXT;

/** The commands that draw. */
public final class DrawCommands {
    /** The parameters that an indirect command reads for each draw. */
    private enum Parameters {
        VERTICES(
                VkDrawIndirectCommand.SIZEOF,
                "drawCount-00476",
                "drawCount-00487",
                "drawCount-00488",
                "stride-03110",
                "countBuffer-03121",
                "countBuffer-03122"),
        INDICES(
                VkDrawIndexedIndirectCommand.SIZEOF,
                "drawCount-00528",
                "drawCount-00539",
                "drawCount-00540",
                "stride-03142",
                "countBuffer-03153",
                "countBuffer-03154"),
        MESH_TASKS(
                VkDrawMeshTasksIndirectCommandEXT.SIZEOF,
                "drawCount-07088",
                "drawCount-07089",
                "drawCount-07090",
                "stride-07096",
                "countBuffer-07098",
                "countBuffer-07099");

        private final int bytes;

        /** For the stride, the room for one draw and the room for several; then the same with a count buffer. */
        @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
        private final List<String> rules;

        Parameters(int bytes, String... rules) {
            this.bytes = bytes;
            this.rules = List.of(rules);
        }

        /** {@code words} are the members of the Vulkan structure, in order. */
        void draw(Execution execution, int[] words, int drawIndex) {
            DrawCall call = DrawCall.begin(execution, drawIndex);
            if (call == null) {
                return;
            }
            switch (this) {
                case VERTICES -> call.drawVertices(words[0], words[1], words[2], words[3]);
                case INDICES -> call.drawIndices(words[0], words[1], words[2], words[3], words[4]);
                case MESH_TASKS -> call.drawMeshTasks(new Dim3(words[0], words[1], words[2]));
            }
        }
    }

    private DrawCommands() {}

    private static void direct(CommandBuffer buffer, Parameters parameters, int... words) {
        buffer.add(execution -> parameters.draw(execution, words, 0));
    }

    public static void vkCmdDraw(
            CommandBuffer buffer, int vertices, int instances, int firstVertex, int firstInstance) {
        direct(buffer, Parameters.VERTICES, vertices, instances, firstVertex, firstInstance);
    }

    public static void vkCmdDrawIndexed(
            CommandBuffer buffer, int indices, int instances, int firstIndex, int vertexOffset, int firstInstance) {
        direct(buffer, Parameters.INDICES, indices, instances, firstIndex, vertexOffset, firstInstance);
    }

    public static void vkCmdDrawMeshTasksEXT(CommandBuffer buffer, int x, int y, int z) {
        direct(buffer, Parameters.MESH_TASKS, x, y, z);
    }

    public static void vkCmdDrawIndirect(CommandBuffer buffer, Buffer source, long offset, int count, int stride) {
        buffer.add(execution -> indirect(execution, Parameters.VERTICES, source, offset, count, stride));
    }

    public static void vkCmdDrawIndexedIndirect(
            CommandBuffer buffer, Buffer source, long offset, int count, int stride) {
        buffer.add(execution -> indirect(execution, Parameters.INDICES, source, offset, count, stride));
    }

    public static void vkCmdDrawMeshTasksIndirectEXT(
            CommandBuffer buffer, Buffer source, long offset, int count, int stride) {
        buffer.add(execution -> indirect(execution, Parameters.MESH_TASKS, source, offset, count, stride));
    }

    public static void vkCmdDrawIndirectCount(
            CommandBuffer buffer, Buffer source, long offset, Buffer counts, long countOffset, int most, int stride) {
        buffer.add(execution -> indirect(
                execution, Parameters.VERTICES, source, offset, count(execution, counts, countOffset, most), stride));
    }

    public static void vkCmdDrawIndexedIndirectCount(
            CommandBuffer buffer, Buffer source, long offset, Buffer counts, long countOffset, int most, int stride) {
        buffer.add(execution -> indirect(
                execution, Parameters.INDICES, source, offset, count(execution, counts, countOffset, most), stride));
    }

    public static void vkCmdDrawMeshTasksIndirectCountEXT(
            CommandBuffer buffer, Buffer source, long offset, Buffer counts, long countOffset, int most, int stride) {
        buffer.add(execution -> indirect(
                execution, Parameters.MESH_TASKS, source, offset, count(execution, counts, countOffset, most), stride));
    }

    private static int count(Execution execution, Buffer counts, long offset, int most) {
        int stored = read(
                execution,
                counts,
                offset,
                Integer.BYTES,
                "VUID-" + execution.entryPoint() + "-countBufferOffset-04129")[0];
        return Integer.compareUnsigned(stored, most) < 0 ? stored : most;
    }

    private static void indirect(
            Execution execution, Parameters parameters, Buffer source, long offset, int count, int stride) {
        String command = execution.entryPoint();
        int first = command.contains("Count") ? 3 : 0;
        long draws = Integer.toUnsignedLong(count);
        if (draws > 1 && (stride < parameters.bytes || stride % 4 != 0)) {
            throw new InvalidUsage(
                    "VUID-" + command + "-" + parameters.rules.get(first),
                    "the stride, " + Integer.toUnsignedString(stride) + ", must be a multiple of 4 and at least "
                            + parameters.bytes);
        }
        if (draws > 0) {
            source.sizeOf(
                    offset,
                    (draws - 1) * stride + parameters.bytes,
                    "VUID-" + command + "-" + parameters.rules.get(first + (draws == 1 ? 1 : 2)));
        }
        for (long n = 0; n < draws && !execution.device().isLost(); n++) {
            parameters.draw(execution, read(execution, source, offset + n * stride, parameters.bytes, null), (int) n);
        }
    }

    private static int[] read(Execution execution, Buffer source, long offset, int size, @Nullable String rule) {
        MemorySegment bytes = source.bytes(offset, size, rule);
        if (execution.memory().isListening()) {
            execution
                    .memory()
                    .read(
                            Stage.DRAW_INDIRECT,
                            AccessType.INDIRECT_COMMAND_READ,
                            MemoryRegion.of(source.toString(), bytes.address() - offset, offset, size));
        }
        return bytes.toArray(ValueLayout.JAVA_INT_UNALIGNED);
    }
}
