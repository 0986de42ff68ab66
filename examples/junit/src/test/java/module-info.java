/** Only a project that tests on the module path needs this file. */
open module example {
    requires dev.lanewise.junit;
}
