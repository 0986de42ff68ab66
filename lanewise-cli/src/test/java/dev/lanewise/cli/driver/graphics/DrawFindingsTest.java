package dev.lanewise.cli.driver.graphics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.VK10.VK_ATTACHMENT_LOAD_OP_CLEAR;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_BLEND_CONSTANTS;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_DEPTH_BIAS;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_LINE_WIDTH;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_STENCIL_REFERENCE;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_VIEWPORT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R32G32_SFLOAT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R32_UINT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_COLOR_BIT;
import static org.lwjgl.vulkan.VK10.VK_INDEX_TYPE_UINT32;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.vkCmdBindIndexBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdBindVertexBuffers;
import static org.lwjgl.vulkan.VK10.vkCmdClearAttachments;
import static org.lwjgl.vulkan.VK10.vkCmdDraw;
import static org.lwjgl.vulkan.VK10.vkCmdDrawIndexed;
import static org.lwjgl.vulkan.VK10.vkCmdDrawIndirect;
import static org.lwjgl.vulkan.VK10.vkCmdSetViewport;
import static org.lwjgl.vulkan.VK10.vkDestroyImageView;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Kind;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.lwjgl.vulkan.VkClearAttachment;
import org.lwjgl.vulkan.VkClearRect;

/** A draw outside its resources, a stale handle and missing state are findings with their rule, even without the checks. */
class DrawFindingsTest {
    private static final String FROM_BUFFER =
            "layout(location = 0) in vec2 place; void main() { gl_Position = vec4(place, 0, 1); }";

    private final Gpu gpu = Gpu.open();
    private final TestPass pass = new TestPass(gpu, 4);
    private final TestPass.Target target = pass.add(VK_FORMAT_R32_UINT, VK_ATTACHMENT_LOAD_OP_CLEAR);

    @AfterEach
    void close() {
        gpu.close();
    }

    private TestPipeline pipeline(String vertex) {
        return new TestPipeline(pass, vertex, "layout(location = 0) out uint color; void main() { color = 1; }");
    }

    private void inPass(Runnable commands) {
        pass.begin();
        commands.run();
        pass.end();
    }

    private void drawTriangle() {
        inPass(() -> vkCmdDraw(gpu.cmd, 3, 1, 0, 0));
    }

    private void expect(Kind kind, String rule) {
        gpu.finish();
        assertEquals(rule, gpu.finding(kind).rule());
    }

    @Test
    void verticesPastTheirBuffer() {
        pipeline(FROM_BUFFER).attributes(1, VK_FORMAT_R32G32_SFLOAT).bind();
        vkCmdBindVertexBuffers(
                gpu.cmd, 0, gpu.stack.longs(gpu.buffer(new int[5]).handle()), gpu.stack.longs(0));
        drawTriangle();
        expect(Kind.OUT_OF_BOUNDS, "VUID-vkCmdDraw-None-02721");
    }

    @Test
    void noVertexBuffer() {
        pipeline(FROM_BUFFER).attributes(1, VK_FORMAT_R32G32_SFLOAT).bind();
        drawTriangle();
        expect(Kind.INVALID, "VUID-vkCmdDraw-None-04007");
    }

    @Test
    void indicesPastTheirBuffer() {
        pipeline(TestPipeline.COVER).bind();
        vkCmdBindIndexBuffer(gpu.cmd, gpu.buffer(new int[] {0, 1, 2}).handle(), 0, VK_INDEX_TYPE_UINT32);
        inPass(() -> vkCmdDrawIndexed(gpu.cmd, 3, 1, -1, 0, 0));
        expect(Kind.OUT_OF_BOUNDS, "VUID-vkCmdDrawIndexed-robustBufferAccess2-08798");
    }

    @Test
    void parametersPastTheirBuffer() {
        pipeline(TestPipeline.COVER).bind();
        inPass(() -> vkCmdDrawIndirect(gpu.cmd, gpu.buffer(3, 1, 0, 0, 3).handle(), 0, 2, 16));
        expect(Kind.OUT_OF_BOUNDS, "VUID-vkCmdDrawIndirect-drawCount-00488");
    }

    @Test
    void aRenderAreaPastItsAttachmentIsOneFindingAndTouchesNothing() {
        target.image().upload(IntStream.range(0, 16).toArray());
        pipeline(TestPipeline.COVER).bind();
        pass.area.extent().height(5);
        drawTriangle();
        assertArrayEquals(IntStream.range(0, 16).toArray(), target.image().words());
        expect(Kind.OUT_OF_BOUNDS, "VUID-VkRenderingInfo-pNext-06080");
    }

    @Test
    void aClearPastTheRenderArea() {
        inPass(() -> vkCmdClearAttachments(
                gpu.cmd,
                VkClearAttachment.calloc(1, gpu.stack).aspectMask(VK_IMAGE_ASPECT_COLOR_BIT),
                VkClearRect.calloc(1, gpu.stack)
                        .rect(TestPass.rectangle(gpu, 2, 2, -1, 1))
                        .layerCount(1)));
        expect(Kind.OUT_OF_BOUNDS, "VUID-vkCmdClearAttachments-pRects-00016");
    }

    @Test
    void aLayerThatDoesNotExist() {
        pipeline("#extension GL_ARB_shader_viewport_layer_array : require\n"
                        + TestPipeline.COVER.replace("}", "gl_Layer = 1 << 20; }"))
                .bind();
        drawTriangle();
        gpu.finish();
        assertTrue(gpu.finding(Kind.OUT_OF_BOUNDS).message().contains("Layer 1048576"));
    }

    @Test
    void noPipeline() {
        drawTriangle();
        expect(Kind.INVALID, "VUID-vkCmdDraw-None-08606");
    }

    @Test
    void aDrawOutsideAnyPass() {
        pipeline(TestPipeline.COVER).bind();
        vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
        expect(Kind.INVALID, "VUID-vkCmdDraw-renderpass");
    }

    @Test
    void dynamicStateThatAStaticPipelineHasReplaced() {
        TestPipeline dynamic = pipeline(TestPipeline.COVER).dynamic(VK_DYNAMIC_STATE_VIEWPORT);
        vkCmdSetViewport(gpu.cmd, 0, dynamic.viewports.pViewports());
        pipeline(TestPipeline.COVER).bind();
        dynamic.bind();
        drawTriangle();
        expect(Kind.INVALID, "VUID-vkCmdDraw-None-07831");
    }

    @Test
    void dynamicStateThatTheDrawDoesNotNeedMayBeMissing() {
        pipeline(TestPipeline.COVER)
                .dynamic(
                        VK_DYNAMIC_STATE_LINE_WIDTH,
                        VK_DYNAMIC_STATE_DEPTH_BIAS,
                        VK_DYNAMIC_STATE_BLEND_CONSTANTS,
                        VK_DYNAMIC_STATE_STENCIL_REFERENCE)
                .bind();
        drawTriangle();
        assertEquals(1, target.image().words()[15]);
        assertEquals(List.of(), gpu.findings());
    }

    @Test
    void aPipelineForOtherSamples() {
        TestPipeline pipeline = pipeline(TestPipeline.COVER);
        pipeline.multisample.rasterizationSamples(4);
        pipeline.bind();
        drawTriangle();
        expect(Kind.INVALID, "VUID-vkCmdDraw-multisampledRenderToSingleSampled-07284");
    }

    @Test
    void aViewThatIsDestroyedBeforeTheSubmission() {
        pipeline(TestPipeline.COVER).bind();
        drawTriangle();
        vkDestroyImageView(gpu.device, target.view(), null);
        gpu.finish();
        assertTrue(gpu.finding(Kind.INVALID).message().contains("destroyed"));
    }

    @Test
    void aPipelineWithAnUnknownTopologyIsRefused() {
        TestPipeline pipeline = pipeline(TestPipeline.COVER);
        pipeline.assembly.topology(99);
        assertEquals(VK_NULL_HANDLE, pipeline.create());
        gpu.finding(Kind.INVALID);
    }
}
