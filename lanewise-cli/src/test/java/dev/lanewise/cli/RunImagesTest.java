package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunImagesTest {
    @TempDir
    Path folder;

    private Path shader(String text) throws IOException {
        return Files.writeString(folder.resolve("a.comp"), "#version 450\n" + text);
    }

    @Test
    void aSavedPictureIsSampledAndLoadedInTheDeclaredFormat() throws IOException {
        Path png = folder.resolve("a.PNG");
        Path paint = shader("""
                layout(binding = 0, rgba8) uniform image2D picture;
                void main() { imageStore(picture, ivec2(1, 0), vec4(1, 0, 0, 1)); }""");
        assertEquals(
                0,
                Call.of("run", paint, "--groups=1", "--image=picture=2x1", "--save=0=" + png)
                        .exitCode());
        Path read = shader("""
                layout(binding = 0) uniform texture2D picture;
                layout(binding = 1) uniform sampler how;
                layout(binding = 2, r32ui) uniform uimage2D codes;
                layout(binding = 3, rg32f) uniform imageBuffer texels;
                void main() {
                  float red = textureLod(sampler2D(picture, how), vec2(0.5), 0).r;
                  imageStore(texels, 0, vec4(red, imageLoad(codes, ivec2(1, 0)).r, 0, 0));
                }""");
        Call call = Call.of(
                "run",
                read,
                "--groups=1",
                "--image=0=" + png,
                "--image=2=" + png,
                "--filter=linear",
                "--buffer=3=0,0",
                "--print=3",
                "--print=codes");
        assertEquals("""
                binding 3 (texels):
                  [0] = (0.5, 255.0)
                binding 2 (codes):
                  [0] = [0, 255]
                """, call.out(), call.err());
    }
}
