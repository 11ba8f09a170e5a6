/* For the slim build. A panic aborts, so the tables for unwinding the stack are dead weight. */
SECTIONS {
  /DISCARD/ : { *(EXCLUDE_FILE(*crt*.o) .eh_frame) *(.gcc_except_table .gcc_except_table.*) }
} INSERT AFTER .text;
