package dev.lanewise.cli.driver.graphics;

import static dev.lanewise.cli.driver.hazard.Pairs.barrier;
import static dev.lanewise.cli.driver.hazard.Pairs.pair;
import static dev.lanewise.cli.driver.hazard.Pairs.sound;
import static dev.lanewise.report.Kind.MISSING_BARRIER;
import static dev.lanewise.report.Kind.UNINITIALIZED;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.driver.image.TestImage;
import dev.lanewise.cli.exec.Gpu;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lwjgl.vulkan.VkRenderingInfo;
import org.lwjgl.vulkan.VkSubpassDependency;

/** Missing barriers and undefined contents, around and within render passes. */
class DrawHazardsTest {
    private static final int RGBA = VK_FORMAT_R8G8B8A8_UNORM;
    private static final int CLEAR = VK_ATTACHMENT_LOAD_OP_CLEAR;
    private static final int DONT_CARE = VK_ATTACHMENT_LOAD_OP_DONT_CARE;
    private static final int OUTPUT = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    private static final int COMPUTE = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
    private static final int WRITE = VK_ACCESS_SHADER_WRITE_BIT;
    private static final String WHITE = "layout(location = 0) out vec4 o; void main() { o = vec4(1); }";

    private static TestPass pass(Gpu gpu, int loadOp) {
        TestPass pass = new TestPass(gpu, 8);
        pass.add(RGBA, loadOp);
        return pass;
    }

    private static void cover(TestPass pass) {
        new TestPipeline(pass, TestPipeline.COVER, WHITE).bind();
        vkCmdDraw(pass.gpu.cmd, 3, 1, 0, 0);
    }

    /** Returns a buffer, of which a dispatch on line 2 writes one word. */
    private static Gpu.Buffer produce(Gpu gpu, int word, int value) {
        Gpu.Buffer buffer = gpu.buffer(new int[64]);
        gpu.dispatch(
                gpu.kernel("layout(binding = 0) buffer A { uint a[]; };\nvoid main() { a[" + word + "] = " + value
                        + "; }"),
                1,
                buffer);
        return buffer;
    }

    /** Downloads a colour attachment, and uses its last texel on line 2 of a dispatch. */
    private static void useLastTexel(TestPass pass) {
        Gpu gpu = pass.gpu;
        TestImage image = pass.colors.getFirst().result();
        gpu.barrier();
        Gpu.Buffer texels = image.download(VK_IMAGE_ASPECT_COLOR_BIT, 0);
        gpu.barrier();
        gpu.dispatch(
                gpu.kernel("layout(binding = 0) buffer A { uint a[]; };\nvoid main() { a[0] = a[63] + 1; }"),
                1,
                texels);
    }

    private static void twoSubpasses(Gpu gpu, int loadOp, boolean draws, Consumer<VkSubpassDependency> change) {
        TestPass pass = pass(gpu, loadOp);
        pass.add(RGBA, CLEAR);
        pass.dynamic = false;
        pass.secondSubpass = change;
        pass.begin();
        if (draws) {
            cover(pass);
        }
        vkCmdNextSubpass(gpu.cmd, VK_SUBPASS_CONTENTS_INLINE);
        TestPipeline second = new TestPipeline(pass, 1)
                .stage(VK_SHADER_STAGE_VERTEX_BIT, Gpu.spirv("a.vert", TestPipeline.COVER))
                .stage(VK_SHADER_STAGE_FRAGMENT_BIT, Gpu.spirv("a.frag", """
                        layout(input_attachment_index = 0, binding = 1) uniform subpassInput first; layout(location = 0) out vec4 o;
                        void main() { o = 1 - subpassLoad(first); }"""));
        second.bind();
        second.bindInput(pass.colors.getFirst().view());
        vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
        pass.end();
    }

    /** Draws three vertices whose positions are the first half of every 16 bytes. */
    private static void drawVertices(TestPass pass, Gpu.Buffer vertices) {
        pass.begin();
        TestPipeline pipeline = new TestPipeline(
                        pass, "layout(location = 0) in vec2 p; void main() { gl_Position = vec4(p, 0, 1); }", WHITE)
                .attributes(1, VK_FORMAT_R32G32_SFLOAT);
        pipeline.input.pVertexBindingDescriptions().stride(16);
        pipeline.bind();
        vkCmdBindVertexBuffers(pass.gpu.cmd, 0, new long[] {vertices.handle()}, new long[1]);
        vkCmdDraw(pass.gpu.cmd, 3, 1, 0, 0);
        pass.end();
    }

    @TestFactory
    List<DynamicTest> missingBarriers() {
        return List.of(
                pair(
                        "one of two interleaved attributes",
                        MISSING_BARRIER,
                        List.of("bytes 20 to 23", "a.comp:2"),
                        (gpu, fixed) -> {
                            TestPass pass = pass(gpu, CLEAR);
                            drawVertices(pass, produce(gpu, fixed ? 6 : 5, 0));
                        }),
                pair("indices", MISSING_BARRIER, List.of("lacks VERTEX_INPUT"), (gpu, fixed) -> {
                    TestPass pass = pass(gpu, CLEAR);
                    Gpu.Buffer indices = produce(gpu, 1, 1);
                    barrier(
                            gpu,
                            COMPUTE,
                            WRITE,
                            fixed ? VK_PIPELINE_STAGE_VERTEX_INPUT_BIT : VK_PIPELINE_STAGE_VERTEX_SHADER_BIT,
                            VK_ACCESS_MEMORY_READ_BIT);
                    new TestPipeline(pass.begin(), TestPipeline.COVER, WHITE).bind();
                    vkCmdBindIndexBuffer(gpu.cmd, indices.handle(), 0, VK_INDEX_TYPE_UINT32);
                    vkCmdDrawIndexed(gpu.cmd, 3, 1, 0, 0, 0);
                    pass.end();
                }),
                pair(
                        "indirect parameters",
                        MISSING_BARRIER,
                        List.of("vkCmdDrawIndirect", "lacks INDIRECT_COMMAND_READ"),
                        (gpu, fixed) -> {
                            TestPass pass = pass(gpu, CLEAR);
                            Gpu.Buffer counts = produce(gpu, 0, 3);
                            barrier(
                                    gpu,
                                    COMPUTE,
                                    WRITE,
                                    VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
                                    fixed ? VK_ACCESS_INDIRECT_COMMAND_READ_BIT : VK_ACCESS_SHADER_READ_BIT);
                            new TestPipeline(pass.begin(), TestPipeline.COVER, WHITE).bind();
                            vkCmdDrawIndirect(gpu.cmd, counts.handle(), 0, 1, 16);
                            pass.end();
                        }),
                pair(
                        "a fragment shader's buffer",
                        MISSING_BARRIER,
                        List.of("a.frag:2: error", "lacks FRAGMENT_SHADER"),
                        (gpu, fixed) -> {
                            TestPass pass = pass(gpu, CLEAR);
                            Gpu.Buffer data = produce(gpu, 2, 3);
                            barrier(
                                    gpu,
                                    COMPUTE,
                                    WRITE,
                                    fixed ? VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT : VK_PIPELINE_STAGE_VERTEX_SHADER_BIT,
                                    VK_ACCESS_SHADER_READ_BIT);
                            TestPipeline pipeline = new TestPipeline(
                                    pass.begin(),
                                    TestPipeline.COVER,
                                    "layout(binding = 0) readonly buffer A { vec4 a; }; layout(location = 0) out vec4 o;\nvoid main() { o = a; }");
                            pipeline.bind();
                            pipeline.bindBuffer(data);
                            vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
                            pass.end();
                        }),
                pair(
                        "two passes over one attachment",
                        MISSING_BARRIER,
                        List.of("the load operation", "the store operation"),
                        (gpu, fixed) -> {
                            TestPass pass = pass(gpu, CLEAR);
                            for (int n = 0; n < 2; n++) {
                                cover(pass.begin());
                                cover(pass);
                                pass.end();
                                barrier(
                                        gpu,
                                        OUTPUT,
                                        fixed ? VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT : 0,
                                        OUTPUT,
                                        VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT);
                            }
                        }),
                pair(
                        "a subpass dependency's access",
                        MISSING_BARRIER,
                        List.of("a.frag:2: error", "subpass dependency 0", "lacks INPUT_ATTACHMENT_READ"),
                        (gpu, fixed) -> twoSubpasses(
                                gpu,
                                CLEAR,
                                true,
                                dependency -> dependency.dstAccessMask(
                                        fixed ? VK_ACCESS_INPUT_ATTACHMENT_READ_BIT : VK_ACCESS_SHADER_READ_BIT))),
                sound("a render pass that is suspended", gpu -> {
                    TestPass pass = pass(gpu, CLEAR);
                    for (int flags : List.of(VK_RENDERING_SUSPENDING_BIT, VK_RENDERING_RESUMING_BIT)) {
                        vkCmdBeginRendering(gpu.cmd, pass.renderingInfo().flags(flags));
                        cover(pass);
                        pass.end();
                    }
                    useLastTexel(pass);
                }));
    }

    @TestFactory
    List<DynamicTest> undefinedContents() {
        return List.of(
                pair(
                        "a draw that does not cover a don't-care load",
                        UNINITIALIZED,
                        List.of("a.comp:2: error", "DONT_CARE load"),
                        (gpu, fixed) -> {
                            TestPass pass = pass(gpu, DONT_CARE);
                            TestPipeline pipeline = new TestPipeline(pass.begin(), TestPipeline.COVER, WHITE);
                            pipeline.viewports.pScissors().get(0).extent().width(fixed ? 8 : 7);
                            pipeline.bind();
                            vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
                            pass.end();
                            useLastTexel(pass);
                        }),
                pair("a don't-care store", UNINITIALIZED, List.of("DONT_CARE store"), (gpu, fixed) -> {
                    TestPass pass = pass(gpu, CLEAR);
                    VkRenderingInfo info = pass.renderingInfo();
                    info.pColorAttachments()
                            .storeOp(fixed ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE);
                    vkCmdBeginRendering(gpu.cmd, info);
                    pass.end();
                    useLastTexel(pass);
                }),
                pair(
                        "an input attachment that nothing drew",
                        UNINITIALIZED,
                        List.of("a.frag:2: error"),
                        (gpu, fixed) -> twoSubpasses(gpu, DONT_CARE, fixed, _ -> {})),
                pair("a depth test without a clear", UNINITIALIZED, List.of("tests depth against"), (gpu, fixed) -> {
                    TestPass pass = pass(gpu, CLEAR);
                    pass.add(VK_FORMAT_D32_SFLOAT_S8_UINT, DONT_CARE);
                    TestPipeline pipeline = new TestPipeline(pass.begin(), TestPipeline.COVER, WHITE);
                    pipeline.tests
                            .depthTestEnable(true)
                            .depthWriteEnable(true)
                            .depthCompareOp(fixed ? VK_COMPARE_OP_ALWAYS : VK_COMPARE_OP_LESS);
                    pipeline.bind();
                    vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
                    pass.end();
                }),
                pair(
                        "vertices that were never uploaded",
                        UNINITIALIZED,
                        List.of("takes vertices from"),
                        (gpu, fixed) ->
                                drawVertices(pass(gpu, CLEAR), fixed ? gpu.buffer(new int[12]) : gpu.unwritten(48))),
                sound("a resolve of what is then discarded", gpu -> {
                    TestPass pass = new TestPass(gpu, 8);
                    pass.samples = 4;
                    pass.add(RGBA, CLEAR);
                    VkRenderingInfo info = pass.renderingInfo();
                    info.pColorAttachments().storeOp(VK_ATTACHMENT_STORE_OP_DONT_CARE);
                    vkCmdBeginRendering(gpu.cmd, info);
                    cover(pass);
                    pass.end();
                    useLastTexel(pass);
                }));
    }
}
