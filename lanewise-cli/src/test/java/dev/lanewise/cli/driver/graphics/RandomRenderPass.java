package dev.lanewise.cli.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_ATTACHMENT_LOAD_OP_CLEAR;
import static org.lwjgl.vulkan.VK10.VK_ATTACHMENT_LOAD_OP_LOAD;
import static org.lwjgl.vulkan.VK10.VK_BLEND_FACTOR_SRC_ALPHA_SATURATE;
import static org.lwjgl.vulkan.VK10.VK_COMPARE_OP_ALWAYS;
import static org.lwjgl.vulkan.VK10.VK_COMPARE_OP_GREATER_OR_EQUAL;
import static org.lwjgl.vulkan.VK10.VK_COMPARE_OP_LESS;
import static org.lwjgl.vulkan.VK10.VK_CULL_MODE_BACK_BIT;
import static org.lwjgl.vulkan.VK10.VK_CULL_MODE_FRONT_AND_BACK;
import static org.lwjgl.vulkan.VK10.VK_CULL_MODE_FRONT_BIT;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_BLEND_CONSTANTS;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_STENCIL_REFERENCE;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_STENCIL_WRITE_MASK;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_A2B10G10R10_UNORM_PACK32;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_B8G8R8A8_SRGB;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_B8G8R8A8_UNORM;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_D16_UNORM;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_D24_UNORM_S8_UINT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_D32_SFLOAT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_D32_SFLOAT_S8_UINT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R16G16B16A16_SFLOAT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R16G16_UNORM;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R32G32B32A32_SFLOAT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R5G6B5_UNORM_PACK16;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R8G8B8A8_UNORM;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R8G8_SINT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R8_UNORM;
import static org.lwjgl.vulkan.VK10.VK_INDEX_TYPE_UINT16;
import static org.lwjgl.vulkan.VK10.VK_INDEX_TYPE_UINT32;
import static org.lwjgl.vulkan.VK10.VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
import static org.lwjgl.vulkan.VK10.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN;
import static org.lwjgl.vulkan.VK10.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
import static org.lwjgl.vulkan.VK10.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP;
import static org.lwjgl.vulkan.VK10.VK_QUERY_CONTROL_PRECISE_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_RESULT_WAIT_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_TYPE_OCCLUSION;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_FRAGMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_VERTEX_BIT;
import static org.lwjgl.vulkan.VK10.VK_STENCIL_FACE_BACK_BIT;
import static org.lwjgl.vulkan.VK10.VK_STENCIL_FACE_FRONT_BIT;
import static org.lwjgl.vulkan.VK10.vkCmdBeginQuery;
import static org.lwjgl.vulkan.VK10.vkCmdBindIndexBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdBindVertexBuffers;
import static org.lwjgl.vulkan.VK10.vkCmdClearAttachments;
import static org.lwjgl.vulkan.VK10.vkCmdCopyQueryPoolResults;
import static org.lwjgl.vulkan.VK10.vkCmdDraw;
import static org.lwjgl.vulkan.VK10.vkCmdDrawIndexed;
import static org.lwjgl.vulkan.VK10.vkCmdDrawIndexedIndirect;
import static org.lwjgl.vulkan.VK10.vkCmdDrawIndirect;
import static org.lwjgl.vulkan.VK10.vkCmdEndQuery;
import static org.lwjgl.vulkan.VK10.vkCmdResetQueryPool;
import static org.lwjgl.vulkan.VK10.vkCmdSetBlendConstants;
import static org.lwjgl.vulkan.VK10.vkCmdSetStencilCompareMask;
import static org.lwjgl.vulkan.VK10.vkCmdSetStencilReference;
import static org.lwjgl.vulkan.VK10.vkCmdSetStencilWriteMask;
import static org.lwjgl.vulkan.VK12.vkCmdDrawIndexedIndirectCount;
import static org.lwjgl.vulkan.VK12.vkCmdDrawIndirectCount;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_CULL_MODE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_DEPTH_COMPARE_OP;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_FRONT_FACE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_STENCIL_OP;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT;
import static org.lwjgl.vulkan.VK13.vkCmdSetCullMode;
import static org.lwjgl.vulkan.VK13.vkCmdSetDepthCompareOp;
import static org.lwjgl.vulkan.VK13.vkCmdSetDepthTestEnable;
import static org.lwjgl.vulkan.VK13.vkCmdSetDepthWriteEnable;
import static org.lwjgl.vulkan.VK13.vkCmdSetFrontFace;
import static org.lwjgl.vulkan.VK13.vkCmdSetScissorWithCount;
import static org.lwjgl.vulkan.VK13.vkCmdSetStencilOp;
import static org.lwjgl.vulkan.VK13.vkCmdSetStencilTestEnable;
import static org.lwjgl.vulkan.VK13.vkCmdSetViewportWithCount;

import dev.lanewise.cli.driver.image.TestImage;
import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkClearAttachment;
import org.lwjgl.vulkan.VkClearRect;
import org.lwjgl.vulkan.VkClearValue;
import org.lwjgl.vulkan.VkPipelineColorBlendAttachmentState;
import org.lwjgl.vulkan.VkPipelineColorBlendStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineDepthStencilStateCreateInfo;
import org.lwjgl.vulkan.VkQueryPoolCreateInfo;
import org.lwjgl.vulkan.VkRect2D;
import org.lwjgl.vulkan.VkStencilOpState;
import org.lwjgl.vulkan.VkViewport;

/**
 * Records one valid render pass with random attachments, state and draws. A seed gives the same one on any device.
 * Vertices lie on the grid of subpixels, so that coverage is exact; lines, which Vulkan leaves freer, are left out.
 */
final class RandomRenderPass {
    private static final int SIZE = 32;
    private static final int VERTICES = 12;

    private static final String VERTEX = """
            #extension GL_EXT_multiview : require
            #extension GL_ARB_shader_viewport_layer_array : require
            layout(location = 0) in vec4 position;
            layout(location = 1) in vec4 color;
            layout(location = 2) in ivec2 shift;
            layout(location = 0) out vec4 blended;
            layout(location = 1) flat out vec4 first;
            out gl_PerVertex { vec4 gl_Position; float gl_PointSize; };
            void main() {
              gl_Position = position + vec4((shift + gl_ViewIndex) / 16.0 * position.w, 0, 0);
              gl_PointSize = 1 + 2 * (gl_VertexIndex % 3);
              blended = color;
              first = vec4(color.ab, gl_DrawID / 4.0, gl_InstanceIndex / 8.0);
              ROUTE
            }
            """;
    private static final String FRAGMENT = """
            layout(location = 0) in vec4 blended;
            layout(location = 1) flat in vec4 first;
            layout(location = 0) out vec4 one;
            layout(location = 1) out vec4 two;
            void main() {
              DISCARD
              one = blended;
              two = gl_FrontFacing ? first : first.wzyx;
            }
            """;
    private static final int[][] VERTEX_SHADERS = Stream.of("", "gl_Layer = gl_InstanceIndex & 1;")
            .map(route -> Gpu.spirv("a.vert", VERTEX.replace("ROUTE", route)))
            .toArray(int[][]::new);
    private static final int[][] FRAGMENT_SHADERS = Stream.of(
                    "", "if ((int(gl_FragCoord.x) + int(gl_FragCoord.y)) % 5 == 0) discard;", "gl_FragDepth = first.x;")
            .map(discard -> Gpu.spirv("a.frag", FRAGMENT.replace("DISCARD", discard)))
            .toArray(int[][]::new);

    /** Texels that the pass may have changed. */
    record Result(Format format, Gpu.Buffer texels) {}

    final List<Result> results = new ArrayList<>();
    final Gpu.Buffer samplesPassed;

    private final Gpu gpu;
    private final Random random;

    private final TestPass pass;
    private final StringBuilder description = new StringBuilder();

    RandomRenderPass(Gpu gpu, long seed) {
        this.gpu = gpu;
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.pass = new TestPass(gpu, SIZE);
        attach();
        long queries = gpu.create(
                VK10::vkCreateQueryPool,
                VkQueryPoolCreateInfo.calloc(gpu.stack)
                        .sType$Default()
                        .queryType(VK_QUERY_TYPE_OCCLUSION)
                        .queryCount(1));
        vkCmdResetQueryPool(gpu.cmd, queries, 0, 1);
        vkCmdBeginQuery(gpu.cmd, queries, 0, VK_QUERY_CONTROL_PRECISE_BIT);
        pass.begin();
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            draw();
            if (sometimes("a clear", 5)) {
                clear();
            }
        }
        pass.end();
        vkCmdEndQuery(gpu.cmd, queries, 0);
        samplesPassed = gpu.buffer(0);
        vkCmdCopyQueryPoolResults(gpu.cmd, queries, 0, 1, samplesPassed.handle(), 0, 4, VK_QUERY_RESULT_WAIT_BIT);
        for (TestPass.Target target : pass.all()) {
            for (int aspect : target.image().shape().samples() > 1
                    ? List.<Integer>of()
                    : TestImage.aspects(target.image().format())) {
                results.add(new Result(
                        TestImage.inBuffer(target.image().format(), aspect),
                        target.image().download(aspect, 0)));
            }
        }
    }

    boolean isMultisampled() {
        return pass.samples > 1;
    }

    @Override
    public String toString() {
        return description.toString();
    }

    private int any(int... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private boolean sometimes(String what, int oneIn) {
        boolean chosen = random.nextInt(oneIn) == 0;
        description.append(chosen ? " " + what + ";" : "");
        return chosen;
    }

    private void attach() {
        pass.dynamic = sometimes("dynamic rendering", 2);
        pass.imageless = random.nextBoolean();
        pass.samples = sometimes("4 samples", 4) ? 4 : 1;
        pass.layers = sometimes("layers", 3) ? 2 : 1;
        pass.viewMask = pass.layers > 1 && sometimes("multiview", 2) ? 3 : 0;
        if (sometimes("a render area", 3)) {
            pass.area.set(within(pass.area));
        }
        for (int left = 1 + random.nextInt(2); left > 0; left--) {
            // Lavapipe averages the codes of sRGB samples, which Vulkan allows.
            add(any(
                    VK_FORMAT_R8G8B8A8_UNORM,
                    pass.samples > 1 ? VK_FORMAT_B8G8R8A8_UNORM : VK_FORMAT_B8G8R8A8_SRGB,
                    VK_FORMAT_R16G16B16A16_SFLOAT,
                    VK_FORMAT_A2B10G10R10_UNORM_PACK32,
                    VK_FORMAT_R5G6B5_UNORM_PACK16,
                    VK_FORMAT_R8_UNORM,
                    VK_FORMAT_R16G16_UNORM,
                    VK_FORMAT_R32G32B32A32_SFLOAT));
        }
        if (random.nextInt(3) > 0) {
            add(any(
                    VK_FORMAT_D16_UNORM,
                    VK_FORMAT_D32_SFLOAT,
                    VK_FORMAT_D24_UNORM_S8_UINT,
                    VK_FORMAT_D32_SFLOAT_S8_UINT));
        }
    }

    private void add(int format) {
        TestPass.Target target = pass.add(
                format,
                pass.samples > 1 || random.nextBoolean() ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_LOAD);
        description.append(" ").append(target.image().format()).append(";");
        randomize(target.clear(), target.image().format());
        if (target.result().shape().samples() == 1) {
            target.result().fill(random);
        }
    }

    private void randomize(VkClearValue clear, Format format) {
        for (int n = 0; n < 4; n++) {
            clear.color().float32(n, random.nextFloat());
        }
        if (!format.isColor()) {
            clear.depthStencil().stencil(random.nextInt(4));
        }
    }

    private VkRect2D within(VkRect2D outer) {
        int left = random.nextInt(outer.extent().width() / 2 + 1) / 2;
        int top = random.nextInt(outer.extent().height() / 2 + 1) / 2;
        int width = outer.extent().width() - left;
        int height = outer.extent().height() - top;
        return TestPass.rectangle(
                gpu,
                outer.offset().x() + left,
                outer.offset().y() + top,
                width - random.nextInt(width) / 3,
                height - random.nextInt(height) / 3);
    }

    private void clear() {
        int location = random.nextInt(pass.colors.size() + (pass.depthStencil == null ? 0 : 1));
        Format format = (location < pass.colors.size() ? pass.colors.get(location) : pass.depthStencil)
                .image()
                .format();
        List<Integer> aspects = TestImage.aspects(format);
        VkClearAttachment.Buffer attachment = VkClearAttachment.calloc(1, gpu.stack)
                .aspectMask(aspects.get(random.nextInt(aspects.size())))
                .colorAttachment(location);
        randomize(attachment.clearValue(), format);
        int layer = pass.viewMask == 0 ? random.nextInt(pass.layers) : 0;
        vkCmdClearAttachments(
                gpu.cmd,
                attachment,
                VkClearRect.calloc(1, gpu.stack)
                        .rect(within(pass.area))
                        .baseArrayLayer(layer)
                        .layerCount(1));
    }

    private void draw() {
        description.append("\n  draw:");
        int shader = random.nextInt(FRAGMENT_SHADERS.length);
        description.append(" shader ").append(shader).append(";");
        TestPipeline pipeline = new TestPipeline(pass, 0)
                .stage(VK_SHADER_STAGE_VERTEX_BIT, VERTEX_SHADERS[pass.layers > 1 && pass.viewMask == 0 ? 1 : 0])
                .stage(VK_SHADER_STAGE_FRAGMENT_BIT, FRAGMENT_SHADERS[shader])
                .attributes(
                        2,
                        VK_FORMAT_R32G32B32A32_SFLOAT,
                        any(VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_A2B10G10R10_UNORM_PACK32),
                        VK_FORMAT_R8G8_SINT);
        rasterization(pipeline);
        depthAndStencil(pipeline.tests);
        blending(pipeline.blend);
        boolean indexed = sometimes("indexed", 2);
        int topology = pipeline.assembly.topology();
        pipeline.assembly.primitiveRestartEnable(
                indexed && topology > VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST && sometimes("restart", 2));
        if (sometimes("dynamic state", 2)) {
            bindWithDynamicState(pipeline);
        } else {
            pipeline.bind();
        }
        bindVertices(topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST);
        issue(indexed, pipeline.assembly.primitiveRestartEnable());
    }

    private void rasterization(TestPipeline pipeline) {
        pipeline.assembly.topology(any(
                VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
                VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
                VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN,
                VK_PRIMITIVE_TOPOLOGY_POINT_LIST));
        description.append(" topology ").append(pipeline.assembly.topology()).append(";");
        pipeline.raster
                .cullMode(any(0, 0, VK_CULL_MODE_FRONT_BIT, VK_CULL_MODE_BACK_BIT))
                .frontFace(random.nextInt(2));
        pipeline.raster.depthClampEnable(sometimes("depth clamp", 4));
        VkViewport viewport =
                pipeline.viewports.pViewports().get(0).minDepth(any(0, 1) / 4f).maxDepth(any(3, 4) / 4f);
        if (sometimes("flipped", 3)) {
            viewport.y(SIZE).height(-SIZE);
        }
        pipeline.viewports.pScissors().put(0, within(pass.area));
        if (pass.samples > 1 && sometimes("a sample mask", 3)) {
            pipeline.multisample.pSampleMask(gpu.stack.ints(random.nextInt(16)));
        }
    }

    /** Depths are never tested for equality, which would hang on their last bit. */
    private void depthAndStencil(VkPipelineDepthStencilStateCreateInfo tests) {
        tests.depthTestEnable(sometimes("depth test", 2))
                .depthWriteEnable(random.nextBoolean())
                .depthCompareOp(any(VK_COMPARE_OP_LESS, VK_COMPARE_OP_GREATER_OR_EQUAL, VK_COMPARE_OP_ALWAYS))
                .stencilTestEnable(sometimes("stencil test", 2));
        for (VkStencilOpState face : List.of(tests.front(), tests.back())) {
            face.set(
                    random.nextInt(8),
                    random.nextInt(8),
                    random.nextInt(8),
                    1 + random.nextInt(7),
                    any(3, 0xFF),
                    any(0xF, 0xFF),
                    random.nextInt(4));
        }
    }

    private void blending(VkPipelineColorBlendStateCreateInfo blend) {
        for (int n = 0; n < 4; n++) {
            blend.blendConstants(n, random.nextFloat());
        }
        for (VkPipelineColorBlendAttachmentState each : blend.pAttachments()) {
            int factors = VK_BLEND_FACTOR_SRC_ALPHA_SATURATE;
            each.set(
                    sometimes("blending", 2),
                    random.nextInt(factors + 1),
                    random.nextInt(factors),
                    random.nextInt(5),
                    random.nextInt(factors + 1),
                    random.nextInt(factors),
                    random.nextInt(5),
                    any(0xF, 0xF, random.nextInt(16)));
            description.append(
                    each.blendEnable()
                            ? " factors " + each.srcColorBlendFactor() + ", " + each.dstColorBlendFactor() + ";"
                            : "");
        }
    }

    /** Sets by commands what the pipeline's structures say, and spoils those. */
    private void bindWithDynamicState(TestPipeline pipeline) {
        VkPipelineDepthStencilStateCreateInfo tests = pipeline.tests;
        vkCmdSetViewportWithCount(gpu.cmd, pipeline.viewports.pViewports());
        vkCmdSetScissorWithCount(gpu.cmd, pipeline.viewports.pScissors());
        vkCmdSetCullMode(gpu.cmd, pipeline.raster.cullMode());
        vkCmdSetFrontFace(gpu.cmd, pipeline.raster.frontFace());
        vkCmdSetDepthTestEnable(gpu.cmd, tests.depthTestEnable());
        vkCmdSetDepthWriteEnable(gpu.cmd, tests.depthWriteEnable());
        vkCmdSetDepthCompareOp(gpu.cmd, tests.depthCompareOp());
        vkCmdSetStencilTestEnable(gpu.cmd, tests.stencilTestEnable());
        vkCmdSetBlendConstants(gpu.cmd, pipeline.blend.blendConstants());
        for (int bit : new int[] {VK_STENCIL_FACE_FRONT_BIT, VK_STENCIL_FACE_BACK_BIT}) {
            VkStencilOpState face = bit == VK_STENCIL_FACE_FRONT_BIT ? tests.front() : tests.back();
            vkCmdSetStencilOp(gpu.cmd, bit, face.failOp(), face.passOp(), face.depthFailOp(), face.compareOp());
            vkCmdSetStencilCompareMask(gpu.cmd, bit, face.compareMask());
            vkCmdSetStencilWriteMask(gpu.cmd, bit, face.writeMask());
            vkCmdSetStencilReference(gpu.cmd, bit, face.reference());
        }
        tests.clear();
        tests.sType$Default();
        pipeline.viewports.pViewports(null).viewportCount(0).pScissors(null).scissorCount(0);
        pipeline.raster.cullMode(VK_CULL_MODE_FRONT_AND_BACK);
        pipeline.blend.blendConstants(gpu.stack.callocFloat(4));
        pipeline.dynamic(
                        VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT,
                        VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT,
                        VK_DYNAMIC_STATE_CULL_MODE,
                        VK_DYNAMIC_STATE_FRONT_FACE,
                        VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
                        VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,
                        VK_DYNAMIC_STATE_DEPTH_COMPARE_OP,
                        VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE,
                        VK_DYNAMIC_STATE_STENCIL_OP,
                        VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
                        VK_DYNAMIC_STATE_STENCIL_WRITE_MASK,
                        VK_DYNAMIC_STATE_STENCIL_REFERENCE,
                        VK_DYNAMIC_STATE_BLEND_CONSTANTS)
                .bind();
    }

    /** The vertices stay inside the view volume, as clipping moves edges by rounding. Only those of triangles in one sample meet samples, to try the rule for ties. */
    private void bindVertices(boolean points) {
        int[] positions = new int[4 * VERTICES];
        for (int at = 0; at < positions.length; at += 4) {
            // A pixel's centre may lie far outside a triangle that covers one of its samples, where perspective blows
            // up.
            float w = pass.samples > 1 ? 1 : any(1, 1, 2, 4);
            for (int axis = 0; axis < 2; axis++) {
                int subpixels =
                        16 * (random.nextInt(384) - 192) + (points || pass.samples > 1 ? 1 + random.nextInt(15) : 0);
                positions[at + axis] = Float.floatToRawIntBits(subpixels / (128f * SIZE) * w);
            }
            positions[at + 2] = Float.floatToRawIntBits(random.nextFloat() * w);
            positions[at + 3] = Float.floatToRawIntBits(w);
        }
        int[] shifts = random.ints(4).map(bits -> bits & 0x01010101).toArray();
        vkCmdBindVertexBuffers(
                gpu.cmd,
                0,
                gpu.stack.longs(
                        gpu.buffer(positions).handle(),
                        gpu.buffer(random.ints(VERTICES + 1).toArray()).handle(),
                        gpu.buffer(shifts).handle()),
                gpu.stack.longs(0, 4, 2));
    }

    private void issue(boolean indexed, boolean restart) {
        int count = 3 + random.nextInt(7);
        int instances = 1 + random.nextInt(2);
        int first = random.nextInt(3);
        int firstInstance = random.nextInt(3);
        // In an indirect draw lavapipe 22 forgets primitive restart, and the offset of the index buffer.
        boolean indirect = sometimes("indirect", 3) && !restart;
        if (indexed) {

            bindIndices(restart, indirect ? 0 : 1);
        }
        if (indirect) {
            int[] one = indexed
                    ? new int[] {count, instances, first, 1, firstInstance}
                    : new int[] {count, instances, first, firstInstance, 0};
            int[] two = indexed ? new int[] {3, 1, 0, 2, 0} : new int[] {3, 1, 9, 0, 0};
            long draws = gpu.buffer(IntStream.concat(IntStream.of(one), IntStream.of(two))
                            .toArray())
                    .handle();
            boolean counted = sometimes("counted", 2);
            long counts = gpu.buffer(7, random.nextInt(4)).handle();
            if (indexed && counted) {
                vkCmdDrawIndexedIndirectCount(gpu.cmd, draws, 0, counts, 4, 2, 20);
            } else if (counted) {
                vkCmdDrawIndirectCount(gpu.cmd, draws, 0, counts, 4, 2, 20);
            } else if (indexed) {
                vkCmdDrawIndexedIndirect(gpu.cmd, draws, 0, 2, 20);
            } else {
                vkCmdDrawIndirect(gpu.cmd, draws, 0, 2, 20);
            }
        } else if (indexed) {
            vkCmdDrawIndexed(gpu.cmd, count, instances, first, 1, firstInstance);
        } else {
            vkCmdDraw(gpu.cmd, count, instances, first, firstInstance);
        }
    }

    /** No index repeats, so no triangle meets itself at the same depth. */
    private void bindIndices(boolean restart, int skipped) {
        int bytes = any(2, 4);
        List<Integer> indices =
                new ArrayList<>(IntStream.range(0, VERTICES - 2).boxed().toList());
        Collections.shuffle(indices, random);
        indices.add(4, restart ? -1 : indices.getLast());
        Storage data = new Storage(4 * (indices.size() + 1));
        for (int n = 0; n < indices.size(); n++) {
            data.set(bytes * (n + skipped), bytes, indices.get(n));
        }
        vkCmdBindIndexBuffer(
                gpu.cmd,
                gpu.buffer(data.toInts()).handle(),
                (long) bytes * skipped,
                bytes == 2 ? VK_INDEX_TYPE_UINT16 : VK_INDEX_TYPE_UINT32);
    }
}
