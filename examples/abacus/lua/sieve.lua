-- Counts the primes below 100,000 with the sieve of Eratosthenes, 100 times.
local function count_primes(flags, last)
  local count = 0
  for i = 1, last do flags[i] = true end
  for i = 2, last do
    if flags[i] then
      count = count + 1
      for multiple = i * i, last, i do flags[multiple] = false end
    end
  end
  return count
end

local flags, count = {}, 0
for _ = 1, 100 do count = count_primes(flags, 99999) end
print(count)
