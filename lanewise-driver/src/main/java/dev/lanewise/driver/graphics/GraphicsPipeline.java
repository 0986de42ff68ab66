package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.EXTMeshShader.VK_SHADER_STAGE_MESH_BIT_EXT;
import static org.lwjgl.vulkan.EXTMeshShader.VK_SHADER_STAGE_TASK_BIT_EXT;
import static org.lwjgl.vulkan.KHRPipelineLibrary.VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_COMPUTE_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_FRAGMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_VERTEX_BIT;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.command.Command;
import dev.lanewise.driver.command.Execution;
import dev.lanewise.driver.descriptor.PipelineLayout;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.pipeline.Pipeline;
import dev.lanewise.driver.pipeline.PipelineShader;
import dev.lanewise.driver.pipeline.Robustness;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.mesh.MeshShader;
import dev.lanewise.mesh.TaskShader;
import dev.lanewise.raster.FragmentShader;
import dev.lanewise.raster.StagePorts;
import dev.lanewise.raster.VertexShader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.Struct;
import org.lwjgl.vulkan.VkGraphicsPipelineCreateInfo;
import org.lwjgl.vulkan.VkPipelineShaderStageCreateInfo;

/** A {@code VkPipeline} that starts with a vertex shader, or with a task or mesh shader. Binding it is a command. */
public final class GraphicsPipeline extends Pipeline implements Command {
    private final PipelineState state;
    private final @Nullable VertexShader vertex;
    private final @Nullable TaskShader task;
    private final @Nullable MeshShader mesh;
    private final FragmentShader fragment;

    /** The locations that the vertex shader reads. */
    private final BitSet locations = new BitSet();

    private GraphicsPipeline(
            LogicalDevice device, Map<Integer, PipelineShader> stages, PipelineState state, Robustness robustness) {
        super(device, List.copyOf(stages.values()), robustness);
        this.state = state;
        this.vertex = stage(stages.get(VK_SHADER_STAGE_VERTEX_BIT), VertexShader::new);
        this.task = stage(stages.get(VK_SHADER_STAGE_TASK_BIT_EXT), TaskShader::new);
        this.mesh = stage(stages.get(VK_SHADER_STAGE_MESH_BIT_EXT), MeshShader::new);
        FragmentShader given = stage(stages.get(VK_SHADER_STAGE_FRAGMENT_BIT), FragmentShader::new);
        this.fragment = given != null
                ? given
                : FragmentShader.absent(shaders().getFirst().lowered());
        for (Port input : vertex == null
                ? List.<Port>of()
                : StagePorts.inputs(vertex.shader()).all()) {
            if (!input.slot().isBuiltIn() && input.slot().location() >= 0) {
                locations.set(Math.min(input.slot().location(), DeviceProperties.MAX_VERTEX_INPUTS));
            }
        }
    }

    private static <S> @Nullable S stage(
            @Nullable PipelineShader shader, BiFunction<Lowered, SubgroupControl, S> factory) {
        return shader == null ? null : factory.apply(shader.lowered(), shader.control());
    }

    /** State that is static here replaces what commands had set. */
    @Override
    public void execute(Execution execution) {
        GraphicsContext.of(execution).changeState().retain(state.dynamic);
    }

    PipelineState state() {
        return state;
    }

    @Nullable
    VertexShader vertex() {
        return vertex;
    }

    @Nullable
    TaskShader task() {
        return task;
    }

    @Nullable
    MeshShader mesh() {
        return mesh;
    }

    FragmentShader fragment() {
        return fragment;
    }

    /** Returns whether the vertex shader reads an attribute, of which one with 64-bit components may take two locations. */
    boolean reads(VertexInput.Attribute attribute) {
        return locations.get(attribute.location())
                || (attribute.format().bytes() > 16 && locations.get(attribute.location() + 1));
    }

    public static int vkCreateGraphicsPipelines(
            LogicalDevice device, long cache, int count, long infos, long allocator, Out pipelines) {
        return createAll(
                device,
                "vkCreateGraphicsPipelines",
                Pointers.list(count, infos, VkGraphicsPipelineCreateInfo.SIZEOF, VkGraphicsPipelineCreateInfo::create),
                pipelines,
                info -> create(device, info));
    }

    private static @Nullable Pipeline create(LogicalDevice device, VkGraphicsPipelineCreateInfo info) {
        if ((info.flags() & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR) != 0) {
            throw InvalidUsage.unsupported("pipeline libraries");
        }
        Handles.get(info.layout(), PipelineLayout.class);
        List<VkPipelineShaderStageCreateInfo> infos = new ArrayList<>(Pointers.list(
                info.stageCount(),
                Pointers.member(info, VkGraphicsPipelineCreateInfo.PSTAGES),
                VkPipelineShaderStageCreateInfo.SIZEOF,
                VkPipelineShaderStageCreateInfo::create));
        PipelineState state = new PipelineState(info, hasMeshShader(infos));
        infos.removeIf(stage -> state.discards && stage.stage() == VK_SHADER_STAGE_FRAGMENT_BIT);
        // The fragment shader comes last, as it does in a draw.
        infos.sort(Comparator.comparingInt(
                stage -> stage.stage() == VK_SHADER_STAGE_FRAGMENT_BIT ? Integer.MAX_VALUE : stage.stage()));
        Map<Integer, PipelineShader> stages = new LinkedHashMap<>();
        for (VkPipelineShaderStageCreateInfo stage : infos) {
            PipelineShader shader = PipelineShader.create(device, stage);
            if (shader == null) {
                return null;
            }
            stages.put(stage.stage(), shader);
        }
        List<Struct<?>> chains = new ArrayList<>(infos);
        chains.addFirst(info);
        return new GraphicsPipeline(device, stages, state, Robustness.of(device, chains));
    }

    /** Refuses stages that make no pipeline. */
    private static boolean hasMeshShader(List<VkPipelineShaderStageCreateInfo> infos) {
        int stages = 0;
        for (VkPipelineShaderStageCreateInfo info : infos) {
            if ((stages & info.stage()) != 0) {
                throw new InvalidUsage(
                        "VUID-VkGraphicsPipelineCreateInfo-stage-06897", "the pipeline has two shaders of one stage");
            }
            stages |= info.stage();
        }
        boolean vertex = (stages & VK_SHADER_STAGE_VERTEX_BIT) != 0;
        boolean mesh = (stages & VK_SHADER_STAGE_MESH_BIT_EXT) != 0;
        if ((stages & VK_SHADER_STAGE_COMPUTE_BIT) != 0) {
            throw new InvalidUsage(
                    "VUID-VkGraphicsPipelineCreateInfo-pStages-06896", "a graphics pipeline has a compute shader");
        }
        if (!vertex && !mesh) {
            throw new InvalidUsage(
                    "VUID-VkGraphicsPipelineCreateInfo-stage-02096",
                    "the pipeline has neither a vertex nor a mesh shader");
        }
        if (vertex && (stages & (VK_SHADER_STAGE_MESH_BIT_EXT | VK_SHADER_STAGE_TASK_BIT_EXT)) != 0) {
            throw new InvalidUsage(
                    "VUID-VkGraphicsPipelineCreateInfo-pStages-02095",
                    "the pipeline has a vertex shader beside a task or mesh shader");
        }
        return mesh;
    }
}
