package dev.lanewise.cli.kinds;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.cli.Call;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceLimitTest {
    @TempDir
    Path folder = Path.of("");

    private Checked check(String command, String declarations, String value, String more) {
        return Checked.of(folder, command, Checked.compute(declarations + " // here", value, more));
    }

    private Checked shared(String command, String array) {
        return check(
                command, "shared " + array + ";", "if (me == 0) tile[i] = " + array.split(" ", -1)[0] + "(0);", "");
    }

    @ParameterizedTest
    @CsvSource({
        "float tile[8193], float tile[8192]",
        "vec3 tile[2049], float16_t tile[16384]",
        "bool tile[8193], mat3 tile[682]"
    })
    void countsSharedMemoryByTheStandardLayout(String faulty, String sound) {
        assertEquals(List.of("warning device-limit"), shared("check", faulty).findings());
        assertEquals(List.of(), shared("check", sound).findings());
    }

    @ParameterizedTest
    @CsvSource({
        "check, 1024, 1025, warning",
        "check --profile minimum, 128, 129, error",
        "test --profile android, 128, 129, error",
        "check --profile roadmap, 256, 257, error"
    })
    void holdsWorkgroupsToAProfile(String command, int most, int more, String severity) {
        assertEquals(
                List.of(),
                check(command, "layout(local_size_x = " + most + ") in;", "", "")
                        .findings());
        Checked checked = check(command, "layout(local_size_x = " + more + ") in;", "", "");
        assertEquals(List.of(severity + " device-limit"), checked.findings());
        assertEquals("VUID-RuntimeSpirv-x-06432", checked.first("rule"));
    }

    @Test
    void limitsTheDepthOfAWorkgroupAndTheirNumber() {
        assertEquals(
                "VUID-RuntimeSpirv-z-06431",
                check("check", "layout(local_size_z = 65) in;", "", "").first("rule"));
        String script = Checked.compute("layout(local_size_x = 1) in;", "", "");
        assertEquals(
                List.of(),
                Checked.of(folder, "check", script.replace("pipe 1 1 1", "pipe 1 65535 1"))
                        .findings());
        assertEquals(
                "VUID-vkCmdDispatch-groupCountY-00387",
                Checked.of(folder, "check", script.replace("pipe 1 1 1", "pipe 1 65536 1"))
                        .first("rule"));
    }

    @Test
    void limitsPushConstantsAndRanges() {
        String buffer = "BUFFER big DATA_TYPE float SIZE 16385 FILL 0|BIND BUFFER big AS ";
        assertEquals(
                List.of("warning device-limit"),
                check(
                                "check",
                                "layout(push_constant) uniform Push { float all[33]; };",
                                "results[me] = all[0];",
                                buffer.replace("16385", "33") + "push_constant")
                        .findings());
        assertEquals(
                "VUID-VkWriteDescriptorSet-descriptorType-00332",
                check(
                                "check",
                                "layout(binding = 1) uniform Block { float one; };",
                                "results[me] = one;",
                                buffer + "uniform DESCRIPTOR_SET 0 BINDING 1")
                        .first("rule"));
    }

    @Test
    void aWarningFailsOnlyWhenAsked() {
        assertEquals(0, shared("check", "float tile[8193]").call().exitCode());
        Call strict = shared("check --fail-on warning", "float tile[8193]").call();
        assertEquals(1, strict.exitCode());
        assertEquals("fail", strict.json("results", 0, "status"));
        assertEquals(
                0,
                shared("check --fail-on warning --ignore device-limit", "float tile[8193]")
                        .call()
                        .exitCode());
    }
}
