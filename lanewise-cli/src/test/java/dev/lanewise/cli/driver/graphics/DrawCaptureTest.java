package dev.lanewise.cli.driver.graphics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.VK10.VK_ATTACHMENT_LOAD_OP_CLEAR;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R8G8B8A8_UNORM;
import static org.lwjgl.vulkan.VK10.vkCmdDraw;

import dev.lanewise.cli.Call;
import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A captured draw replays as a script, with its state, its images and its lines. */
class DrawCaptureTest {
    @TempDir
    Path folder;

    /** A reference capture expects the very bytes that the driver drew. */
    @Test
    void randomDrawsReplayToTheSameAttachments() throws IOException {
        for (int seed = 0; seed < 12; seed++) {
            try (Gpu gpu = Gpu.open(
                    "--capture", folder.toString(), "--reference-command=1", "--reference-file=" + seed + ".amber")) {
                new RandomRenderPass(gpu, seed);
                gpu.finish();
            }
        }
        Call call = Call.of("test", folder.toString());
        assertEquals(0, call.exitCode(), call.out() + call.err());
        assertTrue(Files.readString(folder.resolve("0.amber")).contains("EXPECT"));
    }

    @Test
    void aFaultyDrawShowsItsFindingAtItsLine() {
        try (Gpu gpu = Gpu.open("--capture", folder.toString())) {
            TestPass pass = new TestPass(gpu, 4);
            pass.add(VK_FORMAT_R8G8B8A8_UNORM, VK_ATTACHMENT_LOAD_OP_CLEAR);
            TestPipeline pipeline = new TestPipeline(pass, TestPipeline.COVER, """
                    layout(binding = 0) buffer Shades { float shades[]; };
                    layout(location = 0) out vec4 color;
                    void main() { color = vec4(shades[int(gl_FragCoord.x)]); }
                    """);
            pipeline.bind();
            pipeline.bindBuffer(gpu.buffer(new int[] {0, 0, 0}));
            pass.begin();
            vkCmdDraw(gpu.cmd, 3, 1, 0, 0);
            pass.end();
            gpu.finish();
            assertEquals(3, gpu.finding(Kind.OUT_OF_BOUNDS).location().line());
        }
        Call call = Call.of("test", "--check", folder.toString());
        assertEquals(1, call.exitCode(), call.out() + call.err());
        assertTrue((call.out() + call.err()).matches("(?s).*a\\.frag:3.*out-of-bounds.*"), call.out() + call.err());
    }
}
