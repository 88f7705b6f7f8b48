  // The same as waking.svh, at a fraction of its cost under Verilator; docs/performance.md has the
  // figures. +define+CCBSIM_PLAIN leaves it out.

  // The inputs are compared, because to wait on them costs the scheduler more in every clock than
  // all the rest does. `respond` is out of line, which hides `seen` from the scheduler, which would
  // find a loop. That hides the outputs too, so `declare_writes`, which is never run, stands where
  // they are written and has their readers run afterwards.
  logic [35:0] seen = '1;  // the inputs, under a bit that asks for a step
  bit polled;

  function automatic void declare_writes();
    {commons, segments, ports, key_pins} = 0;
  endfunction

  if (!SLEEPS || POLL_NS > 0) begin : poll
    always @(posedge POLL) if ($realtime >= due * NS) {seen[35], polled} = 2'b11;
  end

`ifdef CCBSIM_POLLED
  task automatic respond(input logic [34:0] levels, output bit responded);
    /* verilator no_inline_task */
    seen = {1'b0, levels};
    step(levels, polled);
    responded = 1;
  endtask

  always_latch
    if (seen != {1'b0, KEYS, bus}) begin
      bit responded;  // keeps the two statements from being split apart
      respond({KEYS, bus}, responded);
      if ($c1("false && ", responded)) declare_writes();
    end
`else
  // One delay that is not a constant might be zero, and for that Verilator 5.050 gives up much of
  // its scheduling of the whole design.
  task automatic sleep();
    case (nap)
      1 << 20: #(NS << 20);
      1 << 16: #(NS << 16);
      1 << 12: #(NS << 12);
      1 << 8:  #(NS << 8);
      1 << 4:  #(NS << 4);
      default: #(NS);
    endcase
  endtask

  // The outputs' readers run when a sleeper wakes, so that a path from DO back to the bus is no
  // combinational loop. They may thus see the answer to an input a nanosecond late.
  task automatic respond(input logic [34:0] levels);
    /* verilator no_inline_task */
    seen = {1'b0, levels};
    step(levels, polled);
    if (status == MOVED)
      fork
        #(NS);
      join_none
    if (nap > 0)
      fork
        while (nap > 0) begin
          sleep();
          step(seen[34:0], polled);
        end
      join_none
  endtask

  always_comb if (seen != {1'b0, KEYS, bus}) respond({KEYS, bus});
  initial if ($c1("false")) #1 declare_writes();

  // A sleeper slows every step of the design's clock, so outputs that nobody reads should have
  // none. Each group takes its first value from a queue, and Verilator 5.006 drops that with a
  // variable that is never read. Where it is kept, the only loss is in speed.
  bit first[4][$];
  initial begin
    foreach (first[i]) first[i].push_back(i == 3);  // DO starts high
    commons = 160'(first[0].pop_front());
    segments = 2064'(first[1].pop_front());
    ports = 12'(first[2].pop_front());
    key_pins = 7'(first[3].pop_front());
    foreach (first[i]) unread[i] = first[i].size() > 0;
  end
`endif
