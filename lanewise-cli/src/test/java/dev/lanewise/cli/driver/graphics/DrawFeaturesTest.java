package dev.lanewise.cli.driver.graphics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lwjgl.vulkan.EXTMeshShader.VK_SHADER_STAGE_MESH_BIT_EXT;
import static org.lwjgl.vulkan.EXTMeshShader.vkCmdDrawMeshTasksIndirectEXT;
import static org.lwjgl.vulkan.EXTProvokingVertex.VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT;
import static org.lwjgl.vulkan.VK10.VK_ATTACHMENT_LOAD_OP_CLEAR;
import static org.lwjgl.vulkan.VK10.VK_BLEND_FACTOR_ONE_MINUS_SRC1_COLOR;
import static org.lwjgl.vulkan.VK10.VK_BLEND_FACTOR_SRC1_ALPHA;
import static org.lwjgl.vulkan.VK10.VK_COMMAND_BUFFER_LEVEL_SECONDARY;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R32_SFLOAT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R32_UINT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R8G8B8A8_UNORM;
import static org.lwjgl.vulkan.VK10.VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
import static org.lwjgl.vulkan.VK10.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN;
import static org.lwjgl.vulkan.VK10.VK_QUERY_CONTROL_PRECISE_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_TYPE_OCCLUSION;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_FRAGMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_VERTEX_BIT;
import static org.lwjgl.vulkan.VK10.VK_SUBPASS_CONTENTS_INLINE;
import static org.lwjgl.vulkan.VK10.vkCmdBeginQuery;
import static org.lwjgl.vulkan.VK10.vkCmdBindVertexBuffers;
import static org.lwjgl.vulkan.VK10.vkCmdDraw;
import static org.lwjgl.vulkan.VK10.vkCmdEndQuery;
import static org.lwjgl.vulkan.VK10.vkCmdExecuteCommands;
import static org.lwjgl.vulkan.VK10.vkCmdNextSubpass;
import static org.lwjgl.vulkan.VK10.vkCmdResetQueryPool;
import static org.lwjgl.vulkan.VK10.vkEndCommandBuffer;
import static org.lwjgl.vulkan.VK10.vkGetQueryPoolResults;
import static org.lwjgl.vulkan.VK13.VK_RENDERING_RESUMING_BIT;
import static org.lwjgl.vulkan.VK13.VK_RENDERING_SUSPENDING_BIT;
import static org.lwjgl.vulkan.VK13.vkCmdBeginRendering;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Kind;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkCommandBuffer;
import org.lwjgl.vulkan.VkPipelineRasterizationProvokingVertexStateCreateInfoEXT;
import org.lwjgl.vulkan.VkPipelineVertexInputDivisorStateCreateInfo;
import org.lwjgl.vulkan.VkQueryPoolCreateInfo;
import org.lwjgl.vulkan.VkRect2D;
import org.lwjgl.vulkan.VkSubpassDependency;
import org.lwjgl.vulkan.VkVertexInputBindingDivisorDescription;
import org.lwjgl.vulkan.VkViewport;

/** What random render passes do not reach, with values worked out from the specification. All run under the checks. */
class DrawFeaturesTest {
    private static final String UINT_OUTPUT = "layout(location = 0) out uint color;\n";
    private static final String ONE = UINT_OUTPUT + "void main() { color = 1; }";

    private final Gpu gpu = Gpu.open("--check");
    private final TestPass pass = new TestPass(gpu, 2);

    @AfterEach
    void close() {
        gpu.close();
    }

    private TestPass.Target integers() {
        return pass.add(VK_FORMAT_R32_UINT, VK_ATTACHMENT_LOAD_OP_CLEAR);
    }

    private void draw(int vertices, int instances) {
        pass.begin();
        vkCmdDraw(gpu.cmd, vertices, instances, 0, 0);
        pass.end();
    }

    private void expect(TestPass.Target target, int... words) {
        assertArrayEquals(words, target.result().words(), () -> gpu.findings().toString());
        assertEquals(List.of(), gpu.findings());
    }

    private TestPass.Target drawTwoSubpasses(Consumer<VkSubpassDependency> dependency) {
        pass.dynamic = false;
        pass.layers = 2;
        pass.viewMask = 3;
        pass.secondSubpass = dependency;
        TestPass.Target first = integers();
        TestPass.Target second = integers();
        pass.begin();
        new TestPipeline(
                        pass,
                        TestPipeline.COVER,
                        "#extension GL_EXT_multiview : require\n" + UINT_OUTPUT
                                + "void main() { color = 10 * gl_ViewIndex + uint(gl_FragCoord.x) + 2 * uint(gl_FragCoord.y); }")
                .bind();
        vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
        vkCmdNextSubpass(gpu.cmd, VK_SUBPASS_CONTENTS_INLINE);
        TestPipeline reader = new TestPipeline(pass, 1)
                .stage(VK_SHADER_STAGE_VERTEX_BIT, Gpu.spirv("b.vert", TestPipeline.COVER))
                .stage(VK_SHADER_STAGE_FRAGMENT_BIT, Gpu.spirv("b.frag", UINT_OUTPUT + """
                        layout(input_attachment_index = 0, binding = 1) uniform usubpassInput before;
                        void main() { color = subpassLoad(before).x + 100; }
                        """));
        reader.bind();
        reader.bindInput(first.view());
        vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
        pass.end();
        return second;
    }

    @Test
    void aSubpassReadsEachViewOfTheOneBefore() {
        expect(drawTwoSubpasses(_ -> {}), 100, 101, 102, 103, 110, 111, 112, 113);
    }

    @Test
    void aSubpassDependencyThatLacksAnAccessIsAMissingBarrier() {
        drawTwoSubpasses(dependency -> dependency.dstAccessMask(0));
        gpu.finish();
        gpu.finding(Kind.MISSING_BARRIER);
    }

    @Test
    void instancesChooseTheirViewportAndLayer() {
        pass.layers = 2;
        TestPass.Target target = integers();
        TestPipeline pipeline = new TestPipeline(
                pass,
                "#extension GL_ARB_shader_viewport_layer_array : require\n"
                        + TestPipeline.COVER.replace(
                                "}", "gl_Layer = gl_InstanceIndex; gl_ViewportIndex = 1 - gl_InstanceIndex; }"),
                UINT_OUTPUT + "void main() { color = 1 + 10 * gl_Layer + 100 * gl_ViewportIndex; }");
        VkViewport.Buffer viewports = VkViewport.calloc(2, gpu.stack);
        viewports.get(0).set(0, 0, 1, 2, 0, 1);
        viewports.get(1).set(1, 0, 1, 2, 0, 1);
        pipeline.viewports
                .viewportCount(2)
                .pViewports(viewports)
                .scissorCount(2)
                .pScissors(VkRect2D.calloc(2, gpu.stack).put(0, pass.area).put(1, TestPass.rectangle(gpu, 0, 1, 2, 1)));
        pipeline.bind();
        draw(3, 2);
        expect(target, 0, 0, 0, 101, 11, 0, 11, 0);
    }

    @Test
    void aDivisorCountsFromTheFirstInstance() {
        TestPass.Target target = integers();
        TestPipeline pipeline = new TestPipeline(
                        pass,
                        """
                layout(location = 0) in uint given;
                layout(location = 0) flat out uint value;
                void main() {
                  int n = gl_InstanceIndex - gl_BaseInstance;
                  gl_Position = vec4((n & 1) - 0.5, (n >> 1) - 0.5, 0, 1);
                  gl_PointSize = 1;
                  value = given;
                }
                """,
                        UINT_OUTPUT + "layout(location = 0) flat in uint value; void main() { color = value; }")
                .attributes(0, VK_FORMAT_R32_UINT);
        pipeline.assembly.topology(VK_PRIMITIVE_TOPOLOGY_POINT_LIST);
        pipeline.input.pNext(VkPipelineVertexInputDivisorStateCreateInfo.calloc(gpu.stack)
                .sType$Default()
                .pVertexBindingDivisors(VkVertexInputBindingDivisorDescription.calloc(1, gpu.stack)
                        .divisor(3)));
        pipeline.bind();
        vkCmdBindVertexBuffers(
                gpu.cmd, 0, gpu.stack.longs(gpu.buffer(new int[] {5, 6, 7}).handle()), gpu.stack.longs(0));
        pass.begin();
        vkCmdDraw(gpu.cmd, 1, 4, 0, 1);
        pass.end();
        expect(target, 6, 6, 6, 7);
    }

    @Test
    void theLastVertexOfAFanCanProvoke() {
        TestPass.Target target = integers();
        TestPipeline pipeline = new TestPipeline(
                pass,
                "layout(location = 0) flat out uint value;"
                        + TestPipeline.COVER.replace("}", "value = 7 + gl_VertexIndex; }"),
                UINT_OUTPUT + "layout(location = 0) flat in uint value; void main() { color = value; }");
        pipeline.assembly.topology(VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN);
        pipeline.raster.pNext(VkPipelineRasterizationProvokingVertexStateCreateInfoEXT.calloc(gpu.stack)
                .sType$Default()
                .provokingVertexMode(VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT));
        pipeline.bind();
        draw(3, 1);
        expect(target, 9, 9, 9, 9);
    }

    @Test
    void alphaCoversItsShareOfSamplesAndThenBecomesOne() {
        pass.samples = 4;
        TestPass.Target target = pass.add(VK_FORMAT_R8G8B8A8_UNORM, VK_ATTACHMENT_LOAD_OP_CLEAR);
        TestPipeline pipeline = new TestPipeline(pass, TestPipeline.COVER, """
                layout(location = 0) out vec4 color;
                void main() { color = vec4(0.8, 0, 0, int(gl_FragCoord.x)); }
                """);
        pipeline.multisample.alphaToCoverageEnable(true).alphaToOneEnable(true);
        pipeline.bind();
        draw(3, 1);
        expect(target, 0, 0xFF0000CC, 0, 0xFF0000CC);
    }

    @Test
    void theSecondSourceIsAFactor() {
        TestPass.Target target = pass.add(VK_FORMAT_R32_SFLOAT, VK_ATTACHMENT_LOAD_OP_CLEAR);
        target.clear().color().float32(0, 8);
        TestPipeline pipeline = new TestPipeline(pass, TestPipeline.COVER, """
                layout(location = 0, index = 0) out vec4 color;
                layout(location = 0, index = 1) out vec4 factor;
                void main() { color = vec4(4); factor = vec4(0.25, 0, 0, 0.5); }
                """);
        pipeline.blend
                .pAttachments()
                .get(0)
                .blendEnable(true)
                .srcColorBlendFactor(VK_BLEND_FACTOR_SRC1_ALPHA)
                .dstColorBlendFactor(VK_BLEND_FACTOR_ONE_MINUS_SRC1_COLOR);
        pipeline.bind();
        draw(3, 1);
        int sum = Float.floatToRawIntBits(4 * 0.5f + 8 * 0.75f);
        expect(target, sum, sum, sum, sum);
    }

    @Test
    void indirectMeshTasksSeeTheirDrawIndex() {
        TestPass.Target target = integers();
        new TestPipeline(pass, 0)
                .stage(VK_SHADER_STAGE_MESH_BIT_EXT, Gpu.spirv("a.mesh", """
                        #extension GL_EXT_mesh_shader : require
                        layout(local_size_x = 1) in;
                        layout(points, max_vertices = 1, max_primitives = 1) out;
                        layout(location = 0) flat out uint value[];
                        void main() {
                          SetMeshOutputsEXT(1, 1);
                          gl_MeshVerticesEXT[0].gl_Position = vec4(gl_WorkGroupID.x - 0.5, gl_DrawID - 0.5, 0, 1);
                          gl_MeshVerticesEXT[0].gl_PointSize = 1;
                          gl_PrimitivePointIndicesEXT[0] = 0;
                          value[0] = 10 * gl_NumWorkGroups.x + gl_DrawID;
                        }
                        """))
                .stage(
                        VK_SHADER_STAGE_FRAGMENT_BIT,
                        Gpu.spirv(
                                "a.frag",
                                UINT_OUTPUT
                                        + "layout(location = 0) flat in uint value; void main() { color = value; }"))
                .bind();
        pass.begin();
        vkCmdDrawMeshTasksIndirectEXT(gpu.cmd, gpu.buffer(1, 1, 1, 2, 1, 1).handle(), 0, 2, 12);
        pass.end();
        expect(target, 10, 0, 21, 21);
    }

    @Test
    void aSecondaryCommandBufferDrawsInThePrimarysPass() {
        pass.dynamic = false;
        TestPass.Target target = integers();
        VkCommandBuffer primary = gpu.cmd;
        VkCommandBuffer secondary = gpu.begin(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
        gpu.cmd = secondary;
        new TestPipeline(pass, TestPipeline.COVER, ONE).bind();
        vkCmdDraw(secondary, 3, 1, 0, 0);
        Gpu.ok(vkEndCommandBuffer(secondary));
        gpu.cmd = primary;
        pass.begin(true);
        vkCmdExecuteCommands(primary, secondary);
        pass.end();
        expect(target, 1, 1, 1, 1);
    }

    @Test
    void aResumedPassIsNotClearedAgain() {
        TestPass.Target target = integers();
        new TestPipeline(pass, TestPipeline.COVER, ONE).bind();
        vkCmdBeginRendering(gpu.cmd, pass.renderingInfo().flags(VK_RENDERING_SUSPENDING_BIT));
        vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
        pass.end();
        vkCmdBeginRendering(gpu.cmd, pass.renderingInfo().flags(VK_RENDERING_RESUMING_BIT));
        pass.end();
        expect(target, 1, 1, 1, 1);
    }

    @Test
    void withMultiviewAQueryTakesOneForEachView() {
        pass.layers = 2;
        pass.viewMask = 3;
        integers();
        long pool = gpu.create(
                VK10::vkCreateQueryPool,
                VkQueryPoolCreateInfo.calloc(gpu.stack)
                        .sType$Default()
                        .queryType(VK_QUERY_TYPE_OCCLUSION)
                        .queryCount(2));
        new TestPipeline(pass, TestPipeline.COVER, ONE).bind();
        vkCmdResetQueryPool(gpu.cmd, pool, 0, 2);
        pass.begin();
        vkCmdBeginQuery(gpu.cmd, pool, 0, VK_QUERY_CONTROL_PRECISE_BIT);
        vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
        vkCmdEndQuery(gpu.cmd, pool, 0);
        pass.end();
        gpu.finish();
        int[] counts = new int[2];
        Gpu.ok(vkGetQueryPoolResults(gpu.device, pool, 0, 2, counts, 4, 0));
        assertEquals(8, counts[0] + counts[1]);
    }
}
