-- wrk sends one request over and over, as the environment describes it, and prints its totals as JSON.
wrk.method = os.getenv("BENCH_METHOD")
wrk.body = os.getenv("BENCH_BODY")

local threads = {}
function setup(thread)
  table.insert(threads, thread)
end

-- wrk counts statuses from 400 up by itself. Seeing each response takes processor time from the server, and more for
-- more headers, so only the warm-up also looks for other statuses outside 2xx.
others = 0
if os.getenv("BENCH_WARM_UP") then
  function response(status)
    if status < 200 or (status >= 300 and status < 400) then others = others + 1 end
  end
end

function done(summary, latency)
  local errors = summary.errors
  local refused = errors.status
  for _, thread in ipairs(threads) do refused = refused + thread:get("others") end
  io.write(string.format(
    '{"requests":%d,"microseconds":%d,"p99":%d,"refused":%d,"socketErrors":%d}\n',
    summary.requests, summary.duration, latency:percentile(99), refused,
    errors.connect + errors.read + errors.write + errors.timeout
  ))
end
