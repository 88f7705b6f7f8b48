  // When the DPI binding steps: at the start, at a change of input, and when an output is due.
  int alarms, polls;

  initial alarms++;

  if (!SLEEPS || POLL_NS > 0) begin : poll
    always @(posedge POLL) if ($realtime >= due * NS) polls <= polls + 1;
  end

  always @(bus, KEYS, alarms, polls) begin
    step({KEYS, bus}, polls != 0);
`ifndef CCBSIM_POLLED
    if (nap > 0)
      fork
        #(nap * NS) alarms++;
      join_none
`endif
  end
