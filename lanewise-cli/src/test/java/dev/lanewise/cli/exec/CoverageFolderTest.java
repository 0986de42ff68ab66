package dev.lanewise.cli.exec;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.coverage.Coverage;
import dev.lanewise.coverage.Lcov;
import dev.lanewise.coverage.LineObserver;
import dev.lanewise.report.Location;
import org.junit.jupiter.api.Test;

class CoverageFolderTest {
    @Test
    void addsUpTheLinesOfAllProcessesAndLeavesOutBareInstructions() {
        Location ran = new Location("my shader.comp", 7);
        Location missed = new Location("my shader.comp", 9);
        Coverage total = new Coverage();
        try (CoverageFolder folder = new CoverageFolder()) {
            LineObserver.Counters first = CoverageFolder.counters(folder.path());
            LineObserver.Counters second = CoverageFolder.counters(folder.path());
            first.of(missed).accept(0);
            first.of(ran).accept(64);
            first.of(new Location("shader-0123456789abcdef.spv", 40)).accept(1);
            second.of(ran).accept(3);
            first.of(ran).accept(1);
            folder.addTo(total);
        }
        assertEquals("TN:\nSF:my shader.comp\nDA:7,68\nDA:9,0\nLF:2\nLH:1\nend_of_record\n", Lcov.format(total));
    }
}
