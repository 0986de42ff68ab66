package dev.lanewise.cli.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Draws whose pixels and buffers follow from the specification. */
class MeshScriptTest {
    @ParameterizedTest
    @ValueSource(strings = {"culling", "lines", "many", "nv", "order", "payload", "points"})
    void passesOnUnlikeDevicesWithoutAFalseAlarm(String name) {
        Path script = Samples.resource(name + ".amber");
        for (String device : List.of(
                "--threads 3",
                "--subgroup-size 4 --layout shuffled --fill half --order reverse",
                "--subgroup-size 2 --check")) {
            Call call = Call.of(Stream.concat(Stream.of("test", script, "--format=json"), Stream.of(device.split(" ")))
                    .toArray());
            assertEquals(List.of(), Samples.findings(call, "kind", "message"), device);
        }
    }

    @Test
    void aSweepOfSubgroupOperationsFindsNothing() {
        Call call = Call.of("check", Samples.resource("lines.amber"), "--format=json");
        assertEquals(List.of(), Samples.findings(call, "kind", "message"));
    }

    @Test
    void findsAnOutputThatTheFragmentShaderReadsAndNobodyWrites(@TempDir Path folder) throws IOException {
        String sound = Files.readString(Samples.resource("points.amber"));
        Path script = Files.writeString(folder.resolve("a.amber"), sound.replaceAll("tint\\[me] =.*|EXPECT.*", ""));
        Call call = Call.of("test", script, "--check", "--format=json");
        assertEquals(List.of("uninitialized"), Samples.findings(call, "kind"));
        assertTrue(call.out().contains("`tint` of primitive 0"), call.out());
    }
}
