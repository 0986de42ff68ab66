package dev.lanewise.compiler;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Built-ins as compilers really declare them: from glslang itself, and written in the manner of DXC and Slang. */
class ValidShadersTest {
    static Stream<Path> shaders() throws IOException, URISyntaxException {
        try (Stream<Path> files =
                Files.list(Path.of(ValidShadersTest.class.getResource("valid").toURI()))) {
            return files.sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("shaders")
    void hasNoFinding(Path shader) {
        assertEquals(
                List.of(),
                Validator.validate(ShaderLoader.load(shader, ShaderOptions.DEFAULT), ValidationOptions.DEFAULT));
    }
}
