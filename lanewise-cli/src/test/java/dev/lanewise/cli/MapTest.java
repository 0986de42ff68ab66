package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MapTest {
    @Test
    void drawsBothDirections() {
        assertEquals(
                """
                Workgroup 4 x 2 x 1 on --subgroup-size 4 --layout quad

                subgroup:lane of each invocation
                  x    0   1   2   3
                y=0  0:0 0:1 1:0 1:1
                y=1  0:2 0:3 1:2 1:3

                LocalInvocationIndex in each lane
                      lane  0 1 2 3
                subgroup 0  0 1 4 5
                subgroup 1  2 3 6 7
                """,
                Call.of("map", "--workgroup", "4,2", "--subgroup-size", 4, "--layout", "quad")
                        .out());
    }

    @Test
    void drawsWhichLaneHoldsWhatOfAMatrix(@TempDir Path folder) throws Exception {
        assertEquals(
                """
                Matrix B of 3 x 2 on --subgroup-size 4 --layout linear --arrangement replicated

                lane:index of each element; length() is 3, and lanes from 2 on hold copies
                column    0   1
                 row 0  0:0 1:0
                 row 1  0:1 1:1
                 row 2  0:2 1:2
                """,
                Call.of("map", "--matrix", "3,2", "--use", "b", "--subgroup-size", 4, "--arrangement", "replicated")
                        .out());
        assertEquals(
                List.of(List.of(0, 5), List.of(4, 5)),
                Call.of("map", "--matrix", "8,8", "--format", "json").json("results", 0, "map", "lanes", 5));
        Path file = folder.resolve("a.svg");
        assertEquals(0, Call.of("map", "--matrix", "16,16", "--svg", file).exitCode());
        assertEquals(
                8,
                Files.readAllLines(file).stream()
                        .filter(line -> line.contains("lane 31<"))
                        .count());
        assertEquals(2, Call.of("map", "--matrix", "0,8").exitCode());
        assertEquals(2, Call.of("map").exitCode());
    }

    @Test
    void emptyLanesAreNullInJson() {
        Call call = Call.of("map", "--workgroup", 2, "--subgroup-size", 2, "--fill", "half", "--format", "json");
        assertEquals(Arrays.asList(List.of(1, 0, 0), null), call.json("results", 0, "map", "subgroups", 1));
    }

    @Test
    void svgShowsEachInvocationInBothPanels(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("a.svg");
        assertEquals(0, Call.of("map", "--workgroup", "5,3,2", "--svg", file).exitCode());
        assertEquals(
                2,
                Files.readAllLines(file).stream()
                        .filter(line -> line.contains("invocation (4,2,1)"))
                        .count());
    }

    @Test
    void refusesAHugeWorkgroup() {
        Call call = Call.of("map", "--workgroup", "2000000000,2000000000,2000000000");
        assertEquals(2, call.exitCode());
        assertTrue(call.err().contains("limit"), call.err());
    }
}
