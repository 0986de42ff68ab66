package dev.lanewise.driver.pipeline;

import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.system.MemoryUtil.memPutLong;
import static org.lwjgl.system.MemoryUtil.memSet;
import static org.lwjgl.vulkan.VK10.VK_ERROR_UNKNOWN;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK13.VK_PIPELINE_CREATION_FEEDBACK_VALID_BIT;
import static org.lwjgl.vulkan.VK13.VK_STRUCTURE_TYPE_PIPELINE_CREATION_FEEDBACK_CREATE_INFO;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.Struct;
import org.lwjgl.vulkan.VkPipelineCreationFeedback;
import org.lwjgl.vulkan.VkPipelineCreationFeedbackCreateInfo;

/** A {@code VkPipeline}. */
public abstract class Pipeline extends VulkanObject {
    private final List<PipelineShader> shaders;
    private final Robustness robustness;

    protected Pipeline(LogicalDevice device, List<PipelineShader> shaders, Robustness robustness) {
        super(device);
        this.shaders = shaders;
        this.robustness = robustness;
    }

    public final List<PipelineShader> shaders() {
        return shaders;
    }

    public final Robustness robustness() {
        return robustness;
    }

    /** Returns the debug name of the pipeline, or else of one of its modules, or empty. */
    public final String label() {
        return name().isEmpty()
                ? shaders.stream()
                        .map(PipelineShader::moduleName)
                        .filter(name -> !name.isEmpty())
                        .reduce("", (_, last) -> last)
                : name();
    }

    /**
     * Creates the pipelines of one call. One that fails gets a null handle, and the others are still made.
     *
     * @param factory returns null once it has reported why
     */
    public static <T extends Struct<?>> int createAll(
            LogicalDevice device,
            String entryPoint,
            List<T> infos,
            Out handles,
            Function<T, @Nullable Pipeline> factory) {
        int result = VK_SUCCESS;
        for (int n = 0; n < infos.size(); n++) {
            long start = System.nanoTime();
            Pipeline pipeline = null;
            try {
                pipeline = factory.apply(infos.get(n));
            } catch (RuntimeException failure) {
                device.session().reportFailure(entryPoint, failure);
            }
            handles.element(n).setLong(pipeline == null ? VK_NULL_HANDLE : pipeline.handle());
            result = pipeline == null ? VK_ERROR_UNKNOWN : result;
            giveFeedback(infos.get(n), pipeline != null, System.nanoTime() - start);
        }
        return result;
    }

    private static void giveFeedback(Struct<?> info, boolean created, long nanos) {
        VkPipelineCreationFeedbackCreateInfo wanted = Chain.find(
                info,
                VK_STRUCTURE_TYPE_PIPELINE_CREATION_FEEDBACK_CREATE_INFO,
                VkPipelineCreationFeedbackCreateInfo::create);
        if (wanted != null) {
            long whole = Pointers.require(
                    Pointers.member(wanted, VkPipelineCreationFeedbackCreateInfo.PPIPELINECREATIONFEEDBACK));
            memPutInt(whole + VkPipelineCreationFeedback.FLAGS, created ? VK_PIPELINE_CREATION_FEEDBACK_VALID_BIT : 0);
            memPutLong(whole + VkPipelineCreationFeedback.DURATION, nanos);
            long stages = Pointers.member(wanted, VkPipelineCreationFeedbackCreateInfo.PPIPELINESTAGECREATIONFEEDBACKS);
            for (long stage : Pointers.list(
                    wanted.pipelineStageCreationFeedbackCount(), stages, VkPipelineCreationFeedback.SIZEOF, at -> at)) {
                memSet(stage, 0, VkPipelineCreationFeedback.SIZEOF);
            }
        }
    }

    public static void vkDestroyPipeline(LogicalDevice device, Pipeline pipeline, long allocator) {
        pipeline.destroy();
    }
}
