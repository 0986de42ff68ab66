package dev.lanewise.driver.command;

import static org.lwjgl.vulkan.VK10.VK_PIPELINE_BIND_POINT_COMPUTE;

import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.capture.CaptureScript;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.pipeline.VulkanComputePipeline;
import dev.lanewise.driver.session.Journal;
import dev.lanewise.engine.Grid;
import dev.lanewise.ir.Dim3;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Settings;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import org.lwjgl.vulkan.VkDispatchIndirectCommand;

/** The commands that run compute shaders. */
public final class Dispatches {
    private Dispatches() {}

    public static void vkCmdDispatch(CommandBuffer buffer, int x, int y, int z) {
        vkCmdDispatchBase(buffer, 0, 0, 0, x, y, z);
    }

    public static void vkCmdDispatchBase(CommandBuffer buffer, int baseX, int baseY, int baseZ, int x, int y, int z) {
        Grid grid = new Grid(new Dim3(x, y, z), new Dim3(baseX, baseY, baseZ));
        buffer.add(execution -> dispatch(execution, grid));
    }

    public static void vkCmdDispatchIndirect(CommandBuffer buffer, Buffer arguments, long offset) {
        buffer.add(execution -> {
            MemorySegment counts = arguments.bytes(
                    offset, VkDispatchIndirectCommand.SIZEOF, "VUID-vkCmdDispatchIndirect-offset-00407");
            if (execution.memory().isListening()) {
                execution
                        .memory()
                        .read(
                                Stage.DRAW_INDIRECT,
                                AccessType.INDIRECT_COMMAND_READ,
                                arguments.region(offset, counts.byteSize()));
            }
            int[] axes = counts.toArray(ValueLayout.JAVA_INT_UNALIGNED);
            dispatch(execution, Grid.of(new Dim3(axes[0], axes[1], axes[2])));
        });
    }

    private static void dispatch(Execution execution, Grid grid) {
        BindPoint bindPoint = execution.bindPoint(VK_PIPELINE_BIND_POINT_COMPUTE);
        VulkanComputePipeline pipeline = bindPoint.pipeline(VulkanComputePipeline.class);
        execution.runShaders(Journal.Work.DISPATCH, bindPoint, pipeline, new Dispatch(pipeline, grid));
    }

    private record Dispatch(VulkanComputePipeline pipeline, Grid grid) implements Execution.ShaderWork {
        @Override
        public void run(Bindings bindings, Settings settings) {
            pipeline.engine().dispatch(bindings, grid, settings, List.of());
        }

        @Override
        public void describe(CaptureScript script) {
            script.command("RUN " + CaptureScript.PIPELINE + axes(grid.count())
                    + (grid.base().equals(Dim3.ZERO) ? "" : " BASE" + axes(grid.base())));
        }

        private static String axes(Dim3 size) {
            return " " + size.x() + " " + size.y() + " " + size.z();
        }
    }
}
